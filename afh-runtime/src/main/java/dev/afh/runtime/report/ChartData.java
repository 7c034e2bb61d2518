package dev.afh.runtime.report;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.Json;
import dev.afh.io.Text;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Estimate;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.Raster;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.RunPicture;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Traffic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What the report's charts draw for one source. */
final class ChartData {
  /** Of a large sweep, the points that are drawn besides the highlights and the front. */
  private static final int POINT_BUDGET = 4000;

  private static final List<Metric> DRAWN =
      List.of(
          Metric.DELIVERED_SHARE,
          Metric.DROPPED_SHARE,
          Metric.GOODPUT_KBPS,
          Metric.LATENCY_MS_MEDIAN,
          Metric.LATENCY_MS_P99,
          Metric.PERIPHERAL_RADIO_UA);

  private ChartData() {}

  static Json of(Results results, int sourceIndex, Standings standings) {
    SourceInfo source = results.sources().get(sourceIndex);
    List<Results.Result> shown =
        standings.rows(Illustration.MAX_POLICIES).stream().filter(ChartData::hasPdr).toList();
    List<Results.Result> others =
        standings.ranking().ranked().stream()
            .filter(ChartData::hasPdr)
            .filter(result -> shown.stream().noneMatch(result::isSameAs))
            .toList();
    int stride = 1 + others.size() * results.sources().size() / POINT_BUDGET;
    Json json =
        new Json()
            .put("name", Text.printable(source.name()))
            .put("kind", source.kind().phrase())
            .put("isSaturated", Traffic.isSaturated(results.on(source)))
            .put("seconds", Durations.micros(source.duration()) / 1e6)
            .put("intervalSeconds", secondsBetweenEvents(source))
            .put("policies", shown.stream().map(result -> policy(result, standings)).toList())
            .put(
                "others",
                IntStream.range(0, others.size())
                    .filter(i -> i % stride == 0 || standings.isOnFront(others.get(i)))
                    .mapToObj(i -> point(others.get(i), standings))
                    .toList());
    results
        .illustration()
        .ifPresent(
            drawn -> {
              List<Illustration.Heard> heard = drawn.heard().get(source.name());
              if (heard == null) {
                json.put("interference", Raster.unpack(drawn.interference().get(sourceIndex)));
              } else {
                json.put("heard", heard.stream().map(ChartData::heard).toList());
              }
            });
    return json;
  }

  /** Of all its links together. */
  private static double secondsBetweenEvents(SourceInfo source) {
    long shortest = Durations.micros(Collections.min(source.intervals()));
    double events =
        source.intervals().stream()
            .mapToDouble(each -> (double) shortest / Durations.micros(each))
            .sum();
    return shortest / 1e6 / events;
  }

  private static Json heard(Illustration.Heard heard) {
    List<String> names = heard.peripherals();
    return new Json()
        .put("names", Text.printable(Words.list(names)))
        .put("loss", Raster.unpack(heard.loss()));
  }

  /** A link that sent nothing has no place on the charts. */
  private static boolean hasPdr(Results.Result result) {
    return result.estimate(Metric.PDR).isPresent();
  }

  private static Json point(Results.Result result, Standings standings) {
    return new Json()
        .put("label", Text.printable(result.label()))
        .put("isLimit", result.policy().isReference())
        .put("onFront", standings.isOnFront(result))
        .put("pdr", estimate(result, Metric.PDR))
        .put("channels", estimate(result, Metric.MEDIAN_CHANNELS));
  }

  private static Json policy(Results.Result result, Standings standings) {
    MapUsage usage = result.usage();
    double updates = result.mean(Metric.CONTROL_OVERHEAD);
    List<Optional<Double>> exclusionSeconds = new ArrayList<>();
    for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT; channel++) {
      long count = usage.exclusions().get(channel);
      double seconds = usage.excludedMicros().get(channel) / 1e6;
      exclusionSeconds.add(count > 0 ? Optional.of(round(seconds / count)) : Optional.empty());
    }
    Json json =
        point(result, standings)
            .put("isBest", standings.verdict().isBest(result))
            .put("retransmissions", round(100 * (result.mean(Metric.TOTAL_OVERHEAD) - updates)))
            .put("updates", round(100 * updates))
            .put(
                "quartiles",
                DoubleStream.of(0, 0.25, 0.5, 0.75, 1).mapToObj(usage::mapSize).toList())
            .put("exclusionSeconds", exclusionSeconds);
    for (Metric metric : DRAWN) {
      result.estimate(metric).ifPresent(found -> json.put(metric.key(), estimate(result, metric)));
    }
    result.picture().ifPresent(picture -> putPicture(json, picture));
    return json;
  }

  static Json putPicture(Json json, RunPicture picture) {
    return json.put("excluded", Raster.unpack(picture.excluded()))
        .put("lost", Raster.unpack(picture.lost()))
        .put("drops", picture.drops());
  }

  private static List<Double> estimate(Results.Result result, Metric metric) {
    Estimate estimate = result.estimate(metric).orElseThrow();
    return List.of(round(estimate.mean()), round(estimate.ci95().orElse(0)));
  }

  private static double round(double value) {
    return Math.round(value * 1e8) / 1e8;
  }
}
