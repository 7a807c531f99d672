"""Sessions on a clock, against a running service whose address is TACK_URL."""
import os
import unittest
import warnings
from datetime import date, datetime, timedelta, timezone
from pathlib import Path

import pandas as pd

import tack

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


class ClockTest(unittest.TestCase):
    client = tack.Client(os.environ["TACK_URL"])

    def setUp(self):
        warnings.simplefilter("ignore", tack.TackWarning)

    def test_rows_in_any_form_give_the_same_plan(self):
        home = self.client.model(EXAMPLES / "home.yaml")
        frame = pd.read_csv(EXAMPLES / "home-synthetic.csv", index_col="time", parse_dates=True).head(200)
        frame = frame.set_axis(["load", "sun", "price"], axis=1) / [1000, 1000, 1]
        past, prices, now = frame[:150], frame["price"][150:], frame.index[150]
        shifted = past.tz_localize("Europe/Berlin").tz_convert("Asia/Tokyo").rename_axis(None)
        plans = []
        for readings in past, shifted, past.reset_index(), past.reset_index().to_dict("records"):
            for in_one_call in False, True:
                session = home.start(zone="Europe/Berlin", baseline=EXAMPLES / "home-rule.yaml")
                if not in_one_call:
                    self.assertEqual(session.tell(readings)["added"], 150)
                    session.forecast(prices)
                action = session.decide({"charge": 2.5}, now, *([readings, prices] if in_one_call else []))
                plans.append((action, session.get("outlook")["plan"]))
        self.assertEqual(set(plans[0][0]), {"keep"})
        self.assertEqual(plans, plans[:1] * 8)
        self.assertEqual(session.tell(frame.reset_index().iloc[150])["added"], 1)
        self.assertEqual(session.tell({"time": now.to_pydatetime(), "load": 0.77, "sun": float("nan")})["corrected"], 1)
        self.assertEqual(session.get("readings", from_=now)["items"][0]["load"], 0.77)

    def test_without_a_time_it_is_now(self):
        session = self.client.model(EXAMPLES / "servers.yaml").start(baseline="servers: 3")
        with self.assertWarnsRegex(tack.TackWarning, "no readings"):
            session.decide({"up": 2})
        decided = pd.Timestamp(session.get("decisions")["items"][0]["time"])
        self.assertLess(abs(datetime.now(timezone.utc) - decided), timedelta(minutes=61))

    def test_a_fleet_takes_and_returns_frames(self):
        shop = self.client.model(EXAMPLES / "assortment.yaml").start(by=["product"])
        shop.tell(pd.read_csv(EXAMPLES / "assortment-synthetic.csv"), sum="demand", column="demand=quantity")
        stock, day = pd.read_csv(EXAMPLES / "assortment-stock.csv"), date(2024, 4, 21)
        orders = shop.decide(stock, day)
        self.assertEqual(list(orders.columns), ["product", "order"])
        self.assertTrue((orders["order"] % stock["lot"] == 0).all() and orders["order"].any())
        self.assertTrue(shop.decide(stock.set_index("product"), day).equals(orders.set_index("product")))
        self.assertEqual(shop.decide(EXAMPLES / "assortment-stock.csv", day), orders.to_dict("records"))
        numbered = pd.DataFrame({"product": [7], "stock": [0], "due": [0], "margin": [None]})
        self.assertEqual(shop.decide(numbered, day)["product"].tolist(), [7])
