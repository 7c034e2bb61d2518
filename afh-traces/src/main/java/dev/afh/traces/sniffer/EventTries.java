package dev.afh.traces.sniffer;

import dev.afh.traces.RecordedEvent;
import java.util.Optional;

/** Counts one event's samples. */
final class EventTries {
  private final RecordedEvent event;
  private int transmitted;
  private int acknowledged;
  private Optional<Boolean> firstAcknowledged = Optional.empty();

  EventTries(RecordedEvent event) {
    this.event = event;
  }

  void count(boolean isFirst, boolean isAcknowledged) {
    transmitted++;
    acknowledged += isAcknowledged ? 1 : 0;
    if (isFirst) {
      firstAcknowledged = Optional.of(isAcknowledged);
    }
  }

  RecordedEvent toEvent() {
    return event.withTries(transmitted, acknowledged, firstAcknowledged);
  }
}
