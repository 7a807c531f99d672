package dev.tack.simulation;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import java.util.SplittableRandom;

/**
 * A 4 MWh battery that buys, holds or sells 1 MWh each hour. A round is a day, which starts empty.
 * Losses are euros. Sunny middays have negative prices, and weather and seasons move the peaks.
 */
final class Battery {
  static final double DEAREST = 400;

  private static final int HOURS = 24;
  private static final int CAPACITY = 4;
  private static final double EFFICIENCY = 0.9;
  private static final int WEATHER_DAYS = 5;

  private Battery() {}

  static Mdp mdp() {
    MdpBuilder builder = Mdp.builder();
    for (int hour = 0; hour < HOURS; hour++) {
      for (int charge = 0; charge <= Math.min(hour, CAPACITY); charge++) {
        for (int change = Math.max(-1, -charge);
            change <= Math.min(1, CAPACITY - charge);
            change++) {
          String next = hour + 1 == HOURS ? "midnight" : Worlds.cell(hour + 1, charge + change);
          builder.transition(
              Worlds.cell(hour, charge),
              change < 0 ? "sell" : change > 0 ? "buy" : "hold",
              next,
              1);
        }
      }
    }
    return builder.goal("midnight").build();
  }

  static LossStream euros(Mdp mdp, long seed) {
    return day -> {
      double[] price = prices(seed, day);
      double[] loss = new double[mdp.pairs()];
      for (int j = 0; j < loss.length; j++) {
        String state = mdp.states().get(mdp.state(j));
        double now = price[Integer.parseInt(state.substring(0, state.indexOf('-')))];
        loss[j] =
            mdp.action(j).equals("buy")
                ? now
                : mdp.action(j).equals("sell") ? -EFFICIENCY * now : 0;
      }
      return loss;
    };
  }

  private static double[] prices(long seed, long day) {
    double summer = 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * (double) day / 365);
    SplittableRandom weather = LossStream.random(seed, 5, day / WEATHER_DAYS);
    double sun = (0.2 + summer) * (0.3 + weather.nextDouble());
    double wind = weather.nextDouble();
    double demand = day % 7 < 5 ? 1 : 0.55;
    SplittableRandom noise = LossStream.random(seed, 6, day);
    double[] price = new double[HOURS];
    for (int hour = 0; hour < HOURS; hour++) {
      double peaks = 45 * bump(hour, 8 - summer, 1.5) + 70 * bump(hour, 17.5 + 3 * summer, 1.8);
      double usual = 85 - 60 * wind + demand * peaks - 100 * sun * bump(hour, 13, 2.5);
      price[hour] = Math.max(-DEAREST, Math.min(DEAREST, usual + 12 * noise.nextGaussian()));
    }
    return price;
  }

  private static double bump(int hour, double centre, double width) {
    return StrictMath.exp(-0.5 * (hour - centre) * (hour - centre) / (width * width));
  }
}
