package dev.afh.runtime.trace;

/** The recorded events of one connection, in order. The three parts share their row numbers. */
public record Recording(Timeline timeline, Outcomes outcomes, MapHistory maps) {
  public int size() {
    return outcomes.size();
  }
}
