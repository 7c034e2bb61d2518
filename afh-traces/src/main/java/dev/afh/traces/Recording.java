package dev.afh.traces;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The recorded events of one connection, in order. The parts share their row numbers. */
public record Recording(
    Timeline timeline, Outcomes outcomes, MapHistory maps, List<LinkDrop> drops) {
  public int size() {
    return outcomes.size();
  }

  /** One row, in the recording's own time and counter. */
  public RecordedEvent event(int row) {
    return new RecordedEvent(
        "",
        OptionalLong.of(timeline.timeMicros(row)),
        OptionalLong.of(timeline.counter(row)),
        Optional.of(timeline.interval()),
        outcomes.channel(row),
        outcomes.transmitted(row),
        outcomes.acknowledged(row),
        maps.at(row),
        outcomes.reception(row),
        outcomes.knownFirstTry(row));
  }
}
