"""The installed client against a running service, whose address is TACK_URL."""
import http.server
import importlib.util
import io
import os
import random
import re
import tempfile
import threading
import time
import unittest
import urllib.request
from contextlib import redirect_stdout
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd

import tack

URL = os.environ["TACK_URL"]
ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "examples"
TWO_WAYS = {"goals": ["g"], "transitions": [{"state": "s", "action": way, "next": "g"} for way in "ab"]}


class Corridor:
    """Six cells, numbered from 1. Only the last pays, and a step to the right fails one time in five."""
    observation_space = SimpleNamespace(n=np.int64(6), start=np.int64(1))
    action_space = SimpleNamespace(n=np.int64(2))

    def __init__(self):
        self.dice = random.Random()

    def reset(self, seed=None):
        if seed is not None:
            self.dice.seed(seed)
        self.cell = self.dice.choice([1, 2])
        return np.int64(self.cell), {}

    def step(self, action):
        self.cell = self.cell + (self.dice.random() < 0.8) if action else 1
        return np.int64(self.cell), np.float32(self.cell == 6), np.bool_(self.cell == 6), False, {}


class LosesAnswers(http.server.BaseHTTPRequestHandler):
    """Hands each request on. While the server has answers to lose, it hangs up without giving them."""

    def forward(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))) or None
        headers = {name: self.headers[name] for name in ("Content-Type", "Idempotency-Key") if name in self.headers}
        with urllib.request.urlopen(urllib.request.Request(URL + self.path, body, headers, method=self.command)) as got:
            self.server.to_lose -= 1
            if self.server.to_lose < 0:
                self.send_response(got.status)
                self.end_headers()
                self.wfile.write(got.read())

    do_GET = do_POST = do_PUT = forward

    def log_message(self, *_):
        pass


class Troubled(LosesAnswers):
    """Gives the server's bad answers first, each a status and a header, with a body that is cut off."""

    def do_POST(self):
        if not self.server.troubles:
            return self.forward()
        self.rfile.read(int(self.headers["Content-Length"]))
        status, name, value = self.server.troubles.pop(0)
        self.send_response(status)
        self.send_header(name, value or self.path)
        self.send_header("Content-Length", "99" if status == 503 else "0")
        self.end_headers()


class ClientTest(unittest.TestCase):
    client = tack.Client(URL)

    def proxy(self, handler):
        proxy = http.server.HTTPServer(("127.0.0.1", 0), handler)
        proxy.to_lose, proxy.troubles = 0, []
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        self.addCleanup(proxy.server_close)
        self.addCleanup(proxy.shutdown)
        return proxy, f"http://127.0.0.1:{proxy.server_port}"

    def test_a_repeat_after_a_refresh_counts_once(self):
        proxy, url = self.proxy(LosesAnswers)
        session = tack.Client(url, patience=0).model(TWO_WAYS).start()
        for call in lambda: session.report(loss=[3, 3]), lambda: session.report_many("s:a,s:b\n1,1\n2,2\n"):
            proxy.to_lose = 1
            self.assertRaises(tack.TackError, call)
            session.refresh()
            with self.assertWarnsRegex(tack.TackWarning, "repeat"):
                call()
        self.assertEqual(session.refresh()["cumulativeLoss"], 6)

    def test_two_programs_cannot_both_send_a_table(self):
        one = self.client.model(TWO_WAYS).start()
        other = self.client.session(one.id)
        self.assertEqual([each.report_many("s:a,s:b\n1,1\n")["repeated"] for each in (one, other)], [False, True])
        self.assertTrue(one.report_many(one.get("rounds", format="csv", losses=True))["repeated"])

    def test_redirects_and_busy_answers_keep_the_call(self):
        proxy, url = self.proxy(Troubled)
        session = tack.Client(url).model(TWO_WAYS).start()
        proxy.troubles = [(301, "Location", ""), (308, "Location", ""), (503, "Retry-After", "1")]
        began = time.monotonic()
        self.assertEqual(session.report(loss=[3, 3])["round"], 2)
        self.assertGreaterEqual(time.monotonic() - began, 1)

    def test_labels_decide_which_cost_is_whose(self):
        session = self.client.model(TWO_WAYS).start()
        for index in ["b", "a"], ["s:b", "s:a"], pd.MultiIndex.from_tuples([("s", "b"), ("s", "a")]), [1, 0]:
            session.report(loss=pd.Series([Decimal(9), 1], index))
        session.report(loss=pd.DataFrame({"b": [9], "a": [1]}, ["s"]))
        session.report_many(losses=pd.DataFrame({"s:b": [9, 9], "s:a": [1, 1]}))
        self.assertEqual([one["loss"] for one in session.get("rounds", losses=True)["items"]], [[1, 9]] * 7)
        with self.assertRaisesRegex(ValueError, "'c' fits 0 pairs"):
            session.report(loss=pd.Series({"a": 1, "c": 2}))

    def test_times_and_series(self):
        session = self.client.model(EXAMPLES / "shop.yaml").start()
        self.assertEqual(session.set(margin=np.float32(2))["margin"], 2)
        days = pd.Series([3, 4], pd.date_range("2024-03-01", periods=2, name="day"), name="demand")
        session.report_many(days)
        session.report(signals=pd.Series({"demand": 5}), time=np.datetime64("2024-03-03", "ns"))
        session.report_many(signals=[{"demand": 6}], times=np.array(["2024-03-04"], "datetime64[ns]"))
        session.report(signals={"demand": 7}, time=pd.NaT)
        rounds = session.get("rounds", losses=True)["items"]
        self.assertEqual([(one.get("time", "")[8:10], one["signals"]["demand"]) for one in rounds],
                         [("01", 3), ("02", 4), ("03", 5), ("04", 6), ("", 7)])

    def test_files_as_people_save_them(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        folder = Path(scratch.name)
        (folder / "shop").write_text((EXAMPLES / "shop.yaml").read_text(), "utf-16")
        self.assertEqual(self.client.model(folder / "shop").info["model"], "scenarios")
        with self.assertWarnsRegex(tack.TackWarning, "above the header"):
            model = self.client.model("Source: survey\nstate,action,next,loss\ns,a,g,1\ns,b,g,2\n", goals=["g"])
        self.assertEqual(model.plan(values=True)["actionValues"], {"s": {"a": 1, "b": 2}})
        baselines = ["state,action,probability\n" + "s,b,0.0001\n" * 10000]
        if importlib.util.find_spec("openpyxl"):
            pd.DataFrame({"state": ["s"], "action": ["b"]}).to_excel(folder / "policy.xlsx", index=False)
            baselines.append(folder / "policy.xlsx")
        for baseline in baselines:
            losses = {row["name"]: row["loss"] for row in model.backtest("s:a,s:b\n1,7\n", baseline)["results"]}
            self.assertEqual(losses["baseline"], 7)

    def test_a_seed_repeats_a_run(self):
        def made():
            if importlib.util.find_spec("gymnasium"):
                return importlib.import_module("gymnasium").make("FrozenLake-v1")
            return Corridor()
        logs = []
        for env in made(), made():
            session = self.client.model(tack.model_of(env, horizon=12)).start()
            tack.play(session, env, 6, seed=1)
            logs.append(session.get("rounds", format="csv", losses=True))
        self.assertEqual(*logs)

    def test_a_lost_answer_counts_once(self):
        with http.server.HTTPServer(("127.0.0.1", 0), LosesAnswers) as proxy:
            threading.Thread(target=proxy.serve_forever, daemon=True).start()
            url, proxy.to_lose = f"http://127.0.0.1:{proxy.server_port}", 2
            session = tack.Client(url).model(TWO_WAYS).start()
            proxy.to_lose = 2
            self.assertTrue(session.report(loss=[3, 3])["repeated"])
            impatient, proxy.to_lose = tack.Client(url, patience=0).session(session.id), 1
            with self.assertRaisesRegex(tack.TackError, "does not answer"):
                impatient.report_many("s:a,s:b\n1,1\n2,2\n")
            impatient.report_many("s:a,s:b\n1,1\n2,2\n")
            self.assertEqual((impatient.round, impatient.refresh()["cumulativeLoss"]), (4, 6))
            proxy.shutdown()

    def test_a_refusal_has_tacks_words_and_a_stale_round_is_one(self):
        session = self.client.model(TWO_WAYS).start()
        with self.assertRaisesRegex(tack.TackError, "3 numbers, and the MDP has 2 pairs"):
            session.report(loss=np.arange(3))
        self.client.session(session.id).report(loss=[1, 2])
        with self.assertRaises(tack.TackError) as caught:
            session.report(loss=[5, 5])
        self.assertEqual((caught.exception.status, caught.exception.open_round), (409, 2))

    def test_arrays_gaps_hints_and_late_rounds(self):
        session = self.client.model(TWO_WAYS).start(feedback="partial")
        waiting = session.leave_waiting()
        session.report_many(losses=np.array([[1, np.nan], [2, 9]]))
        self.assertEqual(session.report(waiting, loss=pd.Series([None, 4], dtype="Int64"))["observedLoss"], 4)
        session.hint(hint=(np.float32(7), 1), certain=True)
        self.assertEqual((session.round, session.action("s")), (4, "b"))

    def test_a_path_a_text_and_a_frame_give_the_same(self):
        path = EXAMPLES / "shop-synthetic.csv"
        shop = self.client.model((EXAMPLES / "shop.yaml").read_text())
        frame = pd.read_csv(path, parse_dates=["date"]).head(30)
        text = "".join(path.read_text().splitlines(keepends=True)[:31])
        totals = {shop.start().report_many(one)["cumulativeLoss"] for one in (text, frame, frame.set_index("date"))}
        self.assertEqual(len(totals), 1)
        session = shop.start()
        session.report(signals=frame[["demand"]].head(1), time=frame["date"][0])
        self.assertEqual(set(session.action({"stock": np.float64(3.5), "due": 2}, step=0)), {"order"})
        commute = self.client.model(pd.read_csv(EXAMPLES / "commute.csv"), goals=["work"])
        self.assertEqual(commute.plan()["expectedLoss"], 25)
        with self.assertWarnsRegex(tack.TackWarning, "missing"):
            result = commute.backtest(EXAMPLES / "commute-synthetic.csv", {"home": "bridge", "bridge": "drive"})
        self.assertEqual(result["against"], "baseline")

    def test_an_environment_is_learnt(self):
        env = Corridor()
        session = self.client.model(tack.model_of(env, horizon=12)).start(loss_range=[-1, 0])
        self.assertGreaterEqual(sum(tack.play(session, env, 40, seed=1)[-10:]), 9)
        env.observation_space = SimpleNamespace(shape=(4,))
        with self.assertRaisesRegex(ValueError, "discrete"):
            tack.model_of(env, 5)

    def test_the_readme_runs(self):
        code = re.search(r"```python\n(.*?)```", (ROOT / "clients/python/README.md").read_text(), re.DOTALL)[1]
        with redirect_stdout(io.StringIO()) as printed:
            exec(code.replace("http://localhost:8080", URL).replace('"examples', f'"{EXAMPLES}'), {})
        self.assertRegex(printed.getvalue(), r"^\{'keep': \d.*\n +product +order\n0 +apples")
