package dev.afh.runtime.export;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.api.LinkParameters;
import dev.afh.io.Text;
import dev.afh.link.ConnectionTiming;
import dev.afh.link.MapPort;
import dev.afh.runtime.plugin.wasm.WasmPolicy;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes down what selectors see and choose, in the lines that example/check.c describes. */
final class VectorWriter {
  /** So that the event counter wraps in even a short run. */
  private static final int FIRST_COUNTER = ConnectionTiming.COUNTER_PERIOD - 500;

  private static final int MAX_TITLE_LENGTH = 100;

  private final StringBuilder lines = new StringBuilder();
  private long events;
  private int selectedLink;
  private @Nullable EnergySurvey lastSurvey;

  /** {@code links} is the most that the run has at a time. */
  void startRun(String title, int links) {
    String shown = Text.printable(title);
    lines.append("# ").append(shown, 0, Math.min(shown.length(), MAX_TITLE_LENGTH)).append('\n');
    write('n', links);
    selectedLink = 0;
  }

  /** The next lines are about the link with this index. */
  void select(int index) {
    if (index != selectedLink) {
      selectedLink = index;
      write('l', index);
    }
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
        (selector, event) ->
            asReports
                ? showReport(selector, event, link, intervalMicros)
                : showEvent(selector, event, link));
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

  /** Writes a line of numbers, maps and booleans. A boolean becomes 1 or 0. */
  void write(char kind, Object... words) {
    lines.append(kind);
    for (Object word : words) {
      lines.append(' ').append(word instanceof Boolean truth ? (truth ? "1" : "0") : word);
    }
    lines.append('\n');
  }

  /** Writes a line that counts as an event. */
  void writeEvent(char kind, Object... words) {
    write(kind, words);
    events++;
  }

  private void writeSurvey(EnergySurvey survey) {
    lines.append("s ").append(survey.timeMicros());
    for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT; channel++) {
      lines.append(' ').append(survey.energyDbm(channel).orElse(EnergySurvey.NOT_MEASURED));
    }
    lines.append('\n');
  }

  private ChannelMap showReport(
      ChannelSelector selector, ConnectionEvent event, MapPort link, long intervalMicros) {
    int crcErrors = event.crcErrors().orElse(0);
    boolean timedOut = event.rxTimeout().orElse(event.lost() > crcErrors);
    int crcOk = event.transmitted() - crcErrors - (timedOut ? 1 : 0);
    int naks = crcOk - event.acknowledged();
    long counter =
        (FIRST_COUNTER + event.timeMicros() / intervalMicros) % ConnectionTiming.COUNTER_PERIOD;
    ChannelMap chosen =
        selector.onEvent(
            new ConnectionEvent(
                event.channel(),
                event.timeMicros(),
                event.transmitted(),
                event.acknowledged(),
                event.activeMap(),
                OptionalInt.of(crcErrors),
                Optional.of(timedOut),
                OptionalInt.empty()));
    writeEvent(
        'r', counter, event.channel(), crcOk, crcErrors, naks, timedOut, link.sentMap(), chosen);
    return chosen;
  }

  private ChannelMap showEvent(ChannelSelector selector, ConnectionEvent event, MapPort link) {
    ChannelMap chosen = selector.onEvent(event);
    writeEvent(
        'e',
        event.timeMicros(),
        event.activeMap(),
        event.channel(),
        event.transmitted(),
        event.acknowledged(),
        WasmPolicy.bits(event),
        event.crcErrors().orElse(0),
        event.rxTimeout().orElse(false),
        event.rssiDbm().orElse(0),
        link.canUpdate(),
        link.sentMap(),
        chosen);
    return chosen;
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
      // Every link's selector is shown the same survey, and one line stands for them all.
      if (survey != lastSurvey) {
        lastSurvey = survey;
        writeSurvey(survey);
      }
      selector.onSurvey(survey);
    }

    /** The first call completes what the C needs to connect. Whoever makes a change writes it. */
    @Override
    public void onParameters(LinkParameters parameters) {
      if (!hasStarted) {
        hasStarted = true;
        long intervalMicros = Durations.micros(parameters.interval());
        write('c', Long.toHexString(seed), intervalMicros, parameters.peripheralLatency());
      }
      selector.onParameters(parameters);
    }

    /** The next connection needs its line too, though the C has no use for that seed. */
    @Override
    public boolean onHangUp() {
      hasStarted = false;
      return selector.onHangUp();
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
