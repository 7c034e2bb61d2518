package dev.afh.runtime.export;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.api.LinkParameters;
import dev.afh.firmware.hci.Event;
import dev.afh.io.Text;
import dev.afh.link.ConnectionTiming;
import dev.afh.link.MapPort;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Writes down what selectors see and choose, in the lines that example/check.c describes. */
final class VectorWriter {
  /** So that the event counter wraps in even a short run. */
  private static final int FIRST_COUNTER = ConnectionTiming.COUNTER_PERIOD - 500;

  // The bits of afh_event.measured.
  private static final int CRC_ERRORS = 1;
  private static final int RX_TIMEOUT = 2;
  private static final int RSSI = 4;

  private static final int MAX_TITLE_LENGTH = 100;

  private final StringBuilder lines = new StringBuilder();
  private long events;

  void startRun(String title) {
    String shown = Text.printable(title);
    lines.append("# ").append(shown, 0, Math.min(shown.length(), MAX_TITLE_LENGTH)).append("\nn\n");
  }

  /** The lines since the last call. */
  String take() {
    String taken = lines.toString();
    lines.setLength(0);
    return taken;
  }

  String lastLine() {
    return "z " + events + "\n";
  }

  /**
   * Starts a selector on a simulated link, and writes a line for each of its events.
   *
   * @param asReports whether to show it no more of each event than a QoS report tells
   */
  ChannelSelector connect(
      Function<LinkContext, ChannelSelector> policy,
      LinkContext context,
      MapPort link,
      boolean asReports) {
    long intervalMicros = Durations.micros(context.interval());
    return connect(
        policy,
        context,
        (selector, event) -> {
          ChannelMap chosen =
              selector.onEvent(
                  asReports ? writeReport(event, intervalMicros) : writeEvent(event, link));
          if (chosen != null) {
            append(link.sentMap());
            append(chosen).append('\n');
            events++;
          }
          return chosen;
        });
  }

  /** Starts a selector, with random numbers that the C can repeat from their seed. */
  ChannelSelector connect(
      Function<LinkContext, ChannelSelector> policy,
      LinkContext context,
      BiFunction<ChannelSelector, ConnectionEvent, ChannelMap> showEvent) {
    long seed = context.random().nextLong();
    ChannelSelector selector =
        policy.apply(
            new LinkContext(
                context.minChannels(),
                context.allowedChannels(),
                context.interval(),
                context.minUpdateSpacing(),
                new Random(seed)));
    return new RecordedSelector(selector, seed, showEvent);
  }

  /** Writes a line of numbers alone. */
  void write(char kind, long... numbers) {
    lines.append(kind);
    append(numbers).append('\n');
  }

  /** Writes a report that a host was given, and what came of it. */
  void write(Event.QosReport report, ChannelMap chosen, ChannelMap update, boolean isTaken) {
    lines.append('q');
    append(
        report.counter(),
        report.channel(),
        report.crcOk(),
        report.crcErrors(),
        report.naks().orElse(0),
        report.rxTimeout() ? 1 : 0);
    append(chosen);
    endWith(update, isTaken);
    events++;
  }

  /** Writes time without reports, and what came of it. */
  void writeIdle(long micros, ChannelMap update, boolean isTaken) {
    lines.append("i ").append(micros);
    endWith(update, isTaken);
  }

  private void endWith(ChannelMap update, boolean isTaken) {
    append(update).append(isTaken ? " 1\n" : " 0\n");
  }

  /** Returns the event as the report tells it. */
  private ConnectionEvent writeReport(ConnectionEvent event, long intervalMicros) {
    int crcErrors = event.crcErrors().orElse(0);
    boolean timedOut = event.rxTimeout().orElse(event.lost() > crcErrors);
    int crcOk = event.transmitted() - crcErrors - (timedOut ? 1 : 0);
    lines.append('r');
    append(
        (FIRST_COUNTER + event.timeMicros() / intervalMicros) % ConnectionTiming.COUNTER_PERIOD,
        event.channel(),
        crcOk,
        crcErrors,
        crcOk - event.acknowledged(),
        timedOut ? 1 : 0);
    return new ConnectionEvent(
        event.channel(),
        event.timeMicros(),
        event.transmitted(),
        event.acknowledged(),
        event.activeMap(),
        OptionalInt.of(crcErrors),
        Optional.of(timedOut),
        OptionalInt.empty());
  }

  private ConnectionEvent writeEvent(ConnectionEvent event, MapPort link) {
    lines.append("e ").append(event.timeMicros());
    append(event.activeMap());
    append(
        event.channel(),
        event.transmitted(),
        event.acknowledged(),
        (event.crcErrors().isPresent() ? CRC_ERRORS : 0)
            | (event.rxTimeout().isPresent() ? RX_TIMEOUT : 0)
            | (event.rssiDbm().isPresent() ? RSSI : 0),
        event.crcErrors().orElse(0),
        event.rxTimeout().orElse(false) ? 1 : 0,
        event.rssiDbm().orElse(0),
        link.canUpdate() ? 1 : 0);
    return event;
  }

  private void writeSurvey(EnergySurvey survey) {
    lines.append("s ").append(survey.timeMicros());
    for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT; channel++) {
      append(survey.energyDbm(channel).orElse(EnergySurvey.NOT_MEASURED));
    }
    lines.append('\n');
  }

  private StringBuilder append(long... numbers) {
    for (long number : numbers) {
      lines.append(' ').append(number);
    }
    return lines;
  }

  private StringBuilder append(ChannelMap map) {
    return lines.append(' ').append(map);
  }

  /** Passes every call on. */
  private final class RecordedSelector implements ChannelSelector {
    private final ChannelSelector selector;
    private final long seed;
    private final BiFunction<ChannelSelector, ConnectionEvent, ChannelMap> showEvent;
    private boolean hasStarted;

    RecordedSelector(
        ChannelSelector selector,
        long seed,
        BiFunction<ChannelSelector, ConnectionEvent, ChannelMap> showEvent) {
      this.selector = selector;
      this.seed = seed;
      this.showEvent = showEvent;
    }

    @Override
    public ChannelMap onEvent(ConnectionEvent event) {
      return showEvent.apply(selector, event);
    }

    @Override
    public void onSurvey(EnergySurvey survey) {
      writeSurvey(survey);
      selector.onSurvey(survey);
    }

    /** The first call completes what the C needs to connect. Whoever makes a change writes it. */
    @Override
    public void onParameters(LinkParameters parameters) {
      if (!hasStarted) {
        hasStarted = true;
        lines.append("c ").append(Long.toHexString(seed));
        append(Durations.micros(parameters.interval()), parameters.peripheralLatency())
            .append('\n');
      }
      selector.onParameters(parameters);
    }

    @Override
    public void onEnd() {
      selector.onEnd();
    }

    @Override
    public Map<String, Long> counters() {
      return selector.counters();
    }
  }
}
