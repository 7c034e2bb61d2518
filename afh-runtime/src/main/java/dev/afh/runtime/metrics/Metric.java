package dev.afh.runtime.metrics;

import dev.afh.link.DropCause;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/**
 * What a run is scored on: each metric's name, its formula, and how tables show it. Shares are
 * fractions. The order is that of the CSV's columns, so a new metric goes last.
 */
public enum Metric {
  /** Acknowledged ÷ transmitted packets. */
  PDR(percent("", "PDR %"), score -> ratio(score.acknowledged(), score.transmitted())),
  UPDATES_PER_MINUTE(
      tenths("updates", "a minute"),
      ofEvents(score -> score.updates() * 60e6 / score.lengthMicros())),
  /** Updates ÷ events. */
  CONTROL_OVERHEAD(
      percent("control", "overhead %"), score -> ratio(score.updates(), score.events())),
  /** (Updates + retransmissions) ÷ events. */
  TOTAL_OVERHEAD(
      percent("total", "overhead %"),
      score -> ratio(score.updates() + score.transmitted() - score.acknowledged(), score.events())),
  /** The lower median, over events, of the active map's size. */
  MEDIAN_CHANNELS(tenths("median", "channels"), ofEvents(score -> score.usage().mapSize(0.5))),
  MEAN_CHANNELS(tenths("mean", "channels"), ofEvents(score -> score.usage().meanMapSize())),
  MIN_CHANNELS(tenths("fewest", "channels"), ofEvents(score -> score.usage().mapSize(0))),
  /** The longest run of events that delivered nothing, times the interval. */
  LONGEST_OUTAGE_MS(
      new Format("longest", "outage ms", 1, 0, true),
      ofEvents(score -> score.longestOutageMicros() / 1000.0)),
  /** Updates of which no try arrived in time for their instant. */
  INSTANTS_PASSED(
      count("instants passed"), score -> (double) score.count(DropCause.INSTANT_PASSED)),
  /** Silences longer than the supervision timeout. */
  SUPERVISION_TIMEOUTS(
      count("timeouts"), score -> (double) score.count(DropCause.SUPERVISION_TIMEOUT)),
  /** Wanted maps that broke the mask or the floor. */
  MAP_CORRECTIONS(count("corrections"), score -> (double) score.corrections()),
  /** In a replay, the share of events whose channel has no recorded sample nearby. */
  GUESSED_SHARE(
      percent("guessed", "%"),
      score ->
          score.guessedEvents().map(guessed -> ratio(guessed, score.events())).orElse(Double.NaN)),
  /** Events whose first packet was acknowledged ÷ events with a packet. */
  FIRST_TRY_PDR(
      percent("first try", "PDR %"),
      score -> ratio(score.firstTries() - score.firstTriesLost(), score.firstTries())),
  /** Disconnections, by supervision timeout or passed instant. */
  LINK_DROPS(count("link drops"), score -> (double) score.drops()),
  /** The share of the time with the link up. */
  AVAILABILITY(
      new Format("available", "%", 100, 2, false),
      ofEvents(score -> 1 - ratio(score.downMicros(), score.spanMicros()))),
  /** The PDR while the link is up × availability, so that no outage counts twice. */
  DELIVERED_SHARE(
      percent("delivered", "%"), score -> deliveredShare(List.of(score), AVAILABILITY.of(score))),
  /** In the packet model, the payload that was delivered. Bits for each millisecond are kb/s. */
  GOODPUT_KBPS(
      new Format("goodput", "kb/s", 1, 2, true),
      ofPackets(
          packets ->
              packets.deliveredPackets()
                  * packets.payloadBytes()
                  * Byte.SIZE
                  / packets.spanMillis())),
  /** From being offered to being received, of the packets that were. */
  LATENCY_MS_MEDIAN(
      new Format("latency", "median ms", 1, 1, false), score -> latency(List.of(score), 0.5)),
  LATENCY_MS_P99(tenths("latency", "p99 ms"), score -> latency(List.of(score), 0.99)),
  /** Offered packets that were never delivered. */
  DROPPED_SHARE(
      percent("data", "dropped %"),
      ofPackets(
          packets ->
              ratio(
                  packets.droppedPackets(),
                  packets.deliveredPackets() + packets.droppedPackets()))),
  /** The mean current of the peripheral's radio. Nanocoulombs for each millisecond are µA. */
  PERIPHERAL_RADIO_UA(
      new Format("radio", "µA", 1, 2, false),
      ofPackets(packets -> packets.radioNanocoulombs() / packets.spanMillis())),
  /** On a shared radio, the events that it was too busy for ÷ the events due. */
  SKIPPED_SHARE(
      percent("skipped", "%"),
      score ->
          score
              .skipped()
              .map(skipped -> ratio(skipped, skipped + score.events()))
              .orElse(Double.NaN)),
  /** On a shared map, the events on a channel that the link's policy did not want ÷ events. */
  OVERRULED_SHARE(
      percent("overruled", "%"),
      score ->
          score.overruled().map(overruled -> ratio(overruled, score.events())).orElse(Double.NaN));

  /** Above this {@link #GUESSED_SHARE}, a replay deserves a warning. */
  public static final double LARGE_GUESSED_SHARE = 0.10;

  @SuppressWarnings("ImmutableEnumChecker") // A record of values.
  private final Format format;

  @SuppressWarnings("ImmutableEnumChecker") // No formula has state.
  private final ToDoubleFunction<Score> formula;

  /**
   * How a metric is shown to people, under a title of two lines.
   *
   * @param scale 100 for a percentage
   * @param hasInterval whether its confidence interval is shown too
   */
  public record Format(
      String upperTitle, String lowerTitle, int scale, int decimals, boolean hasInterval) {}

  Metric(Format format, ToDoubleFunction<Score> formula) {
    this.format = format;
    this.formula = formula;
  }

  /** The name in JSON and CSV. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Format format() {
    return format;
  }

  /** The metrics of several links: their packets pooled, goodput and drops added up, else means. */
  public static Map<Metric, Double> together(List<Score> links) {
    return defined(metric -> metric.of(links));
  }

  static Map<Metric, Double> defined(ToDoubleFunction<Metric> value) {
    Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
    for (Metric metric : values()) {
      metrics.put(metric, value.applyAsDouble(metric));
    }
    metrics.values().removeIf(each -> each.isNaN());
    return metrics;
  }

  private double of(List<Score> links) {
    return switch (this) {
      case PDR -> mean(links, Score::transmitted);
      // A link that is down sends nothing, so packets alone would hide it.
      case DELIVERED_SHARE -> deliveredShare(links, AVAILABILITY.of(links));
      case FIRST_TRY_PDR -> mean(links, Score::firstTries);
      case DROPPED_SHARE ->
          mean(
              links,
              score ->
                  score
                      .packets()
                      .map(packets -> packets.deliveredPackets() + packets.droppedPackets())
                      .orElse(0L));
      case LATENCY_MS_MEDIAN -> latency(links, 0.5);
      case LATENCY_MS_P99 -> latency(links, 0.99);
      case GOODPUT_KBPS, LINK_DROPS, INSTANTS_PASSED, SUPERVISION_TIMEOUTS ->
          links.stream().mapToDouble(this::of).sum();
      default -> mean(links, score -> 1);
    };
  }

  /** Of the links that have this metric. */
  private double mean(List<Score> links, ToLongFunction<Score> weight) {
    List<Score> having = links.stream().filter(score -> !Double.isNaN(of(score))).toList();
    return having.stream().mapToDouble(score -> weight.applyAsLong(score) * of(score)).sum()
        / having.stream().mapToLong(weight).sum();
  }

  /** NaN where the counts do not define it. */
  double of(Score score) {
    return formula.applyAsDouble(score);
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? Double.NaN : (double) part / whole;
  }

  private static ToDoubleFunction<Score> ofEvents(ToDoubleFunction<Score> formula) {
    return score -> score.events() == 0 ? Double.NaN : formula.applyAsDouble(score);
  }

  private static ToDoubleFunction<Score> ofPackets(ToDoubleFunction<PacketCounts> formula) {
    return score -> score.packets().map(formula::applyAsDouble).orElse(Double.NaN);
  }

  private static double deliveredShare(List<Score> links, double availability) {
    long acknowledged = links.stream().mapToLong(Score::acknowledgedWhileUp).sum();
    long transmitted = links.stream().mapToLong(Score::transmittedWhileUp).sum();
    return links.stream().allMatch(score -> score.transmitted() == 0)
        ? Double.NaN
        : ratio(acknowledged, Math.max(1, transmitted)) * availability;
  }

  private static double latency(List<Score> links, double quantile) {
    LatencyHistogram all = new LatencyHistogram();
    links.forEach(score -> score.packets().ifPresent(packets -> all.addAll(packets.latencies())));
    return all.quantileMicros(quantile) / 1000;
  }

  private static Format percent(String upperTitle, String lowerTitle) {
    return new Format(upperTitle, lowerTitle, 100, 2, true);
  }

  private static Format tenths(String upperTitle, String lowerTitle) {
    return new Format(upperTitle, lowerTitle, 1, 1, true);
  }

  private static Format count(String title) {
    return new Format(title, "a run", 1, 2, false);
  }
}
