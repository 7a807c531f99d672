package dev.tack.simulation;

import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Shows how far long work has come. */
public final class Progress {
  private Progress() {}

  /** A bar on standard error. With no steps, it shows only the count. */
  public static ProgressBar bar(String task, long steps) {
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setInitialMax(steps > 0 ? steps : -1)
        .setStyle(ProgressBarStyle.ASCII)
        .setMaxRenderedLength(100)
        .build();
  }
}
