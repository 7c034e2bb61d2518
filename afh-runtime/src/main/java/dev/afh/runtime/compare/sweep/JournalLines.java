package dev.afh.runtime.compare.sweep;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.PolicyInfo;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A journal as it is stored, format 1. The components are its JSON fields, in their order. */
final class JournalLines {
  private JournalLines() {}

  /**
   * The first line. The field {@code warnings}, a {@link Warned}, follows if there were any, and
   * {@code heard}, as in {@link Illustration}, if there are peripherals.
   *
   * @param sweep an {@link Identity}, kept as stored, since the fingerprint is of these very fields
   */
  record Header(
      int formatVersion,
      String fingerprint,
      String shard,
      JsonNode sweep,
      List<@Nullable String> files,
      List<Absence> leftOut,
      int bins,
      List<String> interference,
      String command,
      String experiment) {}

  /**
   * What makes a sweep this one. Where its files lay and how its command was spelled do not. The
   * fields of {@link Several} follow if there are peripherals.
   */
  record Identity(
      String version, int seeds, long firstSeed, List<Source> sources, List<PolicyInfo> policies) {}

  record Source(
      String name,
      String kind,
      Map<String, @Nullable Object> link,
      String duration,
      Map<String, @Nullable Object> details,
      Map<Metric, Double> recorded) {}

  /**
   * What peripherals add to an {@link Identity}.
   *
   * @param peripherals those of each source
   * @param sweptPeripheralsSha256 of the peripherals at all points. Two sweeps may differ in these
   *     alone, where one gives a peripheral a key of its own that equals the default
   */
  record Several(List<List<Peripheral>> peripherals, String sweptPeripheralsSha256) {}

  record Peripheral(
      String name,
      Map<String, @Nullable Object> link,
      List<Object> interferers,
      String start,
      String duration) {}

  record Pictures(Map<String, List<Illustration.Heard>> heard) {}

  record Absence(String source, String label, String reason) {}

  /**
   * What reading the sources warned of, which a merge repeats.
   *
   * @param coverCaveatsOf the sources of whose caveats these leave nothing to say
   */
  record Warned(
      @JsonSetter(contentNulls = Nulls.FAIL) List<String> messages, List<String> coverCaveatsOf) {}

  /** A later line. The fields of a {@link RunPicture} and of {@link OfPeripherals} may follow. */
  record Finished(
      long run,
      @JsonSetter(contentNulls = Nulls.FAIL) Map<Metric, Double> metrics,
      @JsonSetter(contentNulls = Nulls.FAIL) Map<String, Long> counters,
      @JsonSetter(contentNulls = Nulls.FAIL) List<Long> eventsByMapSize,
      @JsonSetter(contentNulls = Nulls.FAIL) List<Long> exclusions,
      @JsonSetter(contentNulls = Nulls.FAIL) List<Long> excludedUs) {}

  record OfPeripherals(List<Map<Metric, Double>> peripherals) {}

  record Failed(long run, String failure) {}
}
