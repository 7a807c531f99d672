package dev.tack.mdp;

import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Chain;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.Random;

/** Solves a chain whose factor would be dense, by BiCGSTAB restarted on the true residual. */
final class IterativeChain implements Chain {
  /** The largest residual, as a share of the largest entry of the solution or right-hand side. */
  private static final double TOLERANCE = 1e-14;

  /** The largest residual of a state's value, as a share of the terms of its own equation. */
  private static final double OWN_TOLERANCE = 1e-12;

  /** Each refinement gains about eight of the 600 digits that a double spans. */
  private static final int REFINEMENTS = 100;

  /** A long try, as there is nothing to fall back on. */
  private static final int RESTARTS = 40;

  private static final int ITERATIONS = 500;
  private static final int POLISHING_STEPS = 8;

  private final Dynamics dynamics;
  private final int restarts;
  private final int iterations;
  private final double[] shadow;
  private final double[] leaves;
  private final int[] from;
  private final int[] to;

  /** Of each move, the probability given that its state is left. */
  private final double[] probability;

  private int moves;

  IterativeChain(Dynamics dynamics) {
    this(dynamics, RESTARTS, ITERATIONS);
  }

  IterativeChain(Dynamics dynamics, int restarts, int iterations) {
    this.restarts = restarts;
    this.iterations = iterations;
    this.dynamics = dynamics;
    shadow = new Random(1).doubles(dynamics.states()).toArray();
    leaves = new double[dynamics.states()];
    from = new int[dynamics.entryState().length];
    to = new int[from.length];
    probability = new double[from.length];
  }

  @Override
  public void prepare(double[] policy, int anchor) {
    Arrays.fill(leaves, 0);
    moves = 0;
    for (int j = 0; j < policy.length; j++) {
      if (policy[j] > 0) {
        int x = dynamics.state(j);
        leaves[x] +=
            policy[j] * (x == anchor ? 1 : dynamics.entryValue()[dynamics.firstEntry()[j]]);
        for (int e = dynamics.firstEntry()[j] + 1; e < dynamics.firstEntry()[j + 1]; e++) {
          if (dynamics.entryState()[e] != anchor) {
            from[moves] = x;
            to[moves] = dynamics.entryState()[e];
            probability[moves++] = -policy[j] * dynamics.entryValue()[e];
          }
        }
      }
    }
    for (int m = 0; m < moves; m++) {
      probability[m] /= leaves[from[m]];
    }
  }

  /** Small values are refined until they are as accurate as large ones, each relative to itself. */
  @Override
  public double[] values(double[] cost) {
    double[] rhs = overLeaves(cost);
    double[] value = solve(rhs, from, to);
    double least = Vectors.minAbsAboveZero(rhs);
    for (int refinement = 0; refinement < REFINEMENTS; refinement++) {
      double[] residual = new double[rhs.length];
      double[] terms = new double[rhs.length];
      for (int m = 0; m < moves; m++) {
        residual[from[m]] += probability[m] * value[to[m]];
        terms[from[m]] += probability[m] * Math.abs(value[to[m]]);
      }
      for (int x = 0; x < rhs.length; x++) {
        double error = residual[x] + rhs[x] - value[x];
        double scale = terms[x] + Math.abs(rhs[x]) + Math.abs(value[x]) + least;
        residual[x] = Math.abs(error) > OWN_TOLERANCE * scale ? error : 0;
      }
      double size = Vectors.maxAbs(residual);
      if (size == 0) {
        return value;
      }
      Vectors.addScaled(value, size, correction(Vectors.over(residual, size), from, to));
    }
    throw tooSlow();
  }

  @Override
  public double[] visits(double[] start) {
    double[] entries = solve(start, to, from);
    // Rounding leaves noise in rare states. Their neighbours' inflow gives them their true size.
    for (int step = 0; step < POLISHING_STEPS; step++) {
      double[] inflow = start.clone();
      for (int m = 0; m < moves; m++) {
        inflow[to[m]] += probability[m] * Math.max(0, entries[from[m]]);
      }
      entries = inflow;
    }
    return overLeaves(entries);
  }

  @Override
  public double accuracy() {
    return 1e-10;
  }

  private double[] overLeaves(double[] vector) {
    double[] result = new double[vector.length];
    Arrays.setAll(result, x -> vector[x] / leaves[x]);
    return result;
  }

  private double[] solve(double[] rhs, int[] row, int[] column) {
    double[] x = new double[rhs.length];
    double[] image = new double[rhs.length];
    for (int restart = 0; restart < restarts; restart++) {
      apply(x, image, row, column);
      double[] residual = rhs.clone();
      Vectors.addScaled(residual, -1, image);
      double size = Vectors.maxAbs(residual);
      if (size <= TOLERANCE * Math.max(Vectors.maxAbs(rhs), Vectors.maxAbs(x))) {
        return x;
      }
      Vectors.addScaled(x, size, correction(Vectors.over(residual, size), row, column));
    }
    throw tooSlow();
  }

  private static NotConvergedException tooSlow() {
    return new NotConvergedException(
        "Evaluating a policy did not converge: the MDP is too dense to factorise and mixes too"
            + " slowly to iterate.");
  }

  private double[] correction(double[] r, int[] row, int[] column) {
    double[] x = new double[r.length];
    double[] p = r.clone();
    double[] v = new double[r.length];
    double[] t = new double[r.length];
    double rho = Vectors.dot(shadow, r);
    for (int iteration = 0; iteration < iterations && Vectors.dot(r, r) > 1e-16; iteration++) {
      apply(p, v, row, column);
      double alpha = rho / Vectors.dot(shadow, v);
      if (!Double.isFinite(alpha)) {
        break;
      }
      Vectors.addScaled(x, alpha, p);
      Vectors.addScaled(r, -alpha, v);
      apply(r, t, row, column);
      double omega = Vectors.dot(t, r) / Vectors.dot(t, t);
      if (!Double.isFinite(omega) || omega == 0) {
        break;
      }
      Vectors.addScaled(x, omega, r);
      Vectors.addScaled(r, -omega, t);
      double nextRho = Vectors.dot(shadow, r);
      double beta = nextRho / rho * alpha / omega;
      rho = nextRho;
      for (int i = 0; i < p.length; i++) {
        p[i] = r[i] + beta * (p[i] - omega * v[i]);
      }
    }
    return x;
  }

  private void apply(double[] x, double[] image, int[] row, int[] column) {
    System.arraycopy(x, 0, image, 0, x.length);
    for (int m = 0; m < moves; m++) {
      image[row[m]] -= probability[m] * x[column[m]];
    }
  }
}
