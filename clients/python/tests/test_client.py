"""The installed client against a running service, whose address is TACK_URL."""
import http.server
import io
import os
import random
import re
import threading
import unittest
import urllib.request
from contextlib import redirect_stdout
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
        self.dice = random.Random(1)

    def reset(self):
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


class ClientTest(unittest.TestCase):
    client = tack.Client(URL)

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
        self.assertRegex(printed.getvalue(), r"^3\d\.\d+\n\{'reserve': ")
