package dev.afh.runtime.cli;

import dev.afh.io.Warnings;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Shows warnings, and keeps them for a sweep's journal. */
final class KeptWarnings implements Warnings {
  private final Warnings shown;
  private final Queue<String> kept = new ConcurrentLinkedQueue<>();

  KeptWarnings(Warnings shown) {
    this.shown = shown;
  }

  @Override
  public void warn(String message) {
    kept.add(message);
    shown.warn(message);
  }

  @Override
  public void log(String line) {
    shown.log(line);
  }

  List<String> soFar() {
    return List.copyOf(kept);
  }
}
