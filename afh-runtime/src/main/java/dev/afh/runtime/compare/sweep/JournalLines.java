package dev.afh.runtime.compare.sweep;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A journal as it is stored, format 1. The components are its JSON fields, in their order. */
final class JournalLines {
  private JournalLines() {}

  /**
   * The first line.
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

  /** What makes a sweep this one. Where its files lay and how its command was spelled do not. */
  record Identity(
      String version, int seeds, long firstSeed, List<Source> sources, List<Policy> policies) {}

  record Source(
      String name,
      String kind,
      Map<String, @Nullable Object> link,
      String duration,
      Map<String, @Nullable Object> details,
      Map<String, Double> recorded) {}

  record Policy(
      String policy,
      String label,
      String sha256,
      Map<String, @Nullable Object> settings,
      Map<String, @Nullable Object> effectiveSettings,
      Map<String, @Nullable Object> link) {}

  record Absence(String source, String label, String reason) {}

  /** A later line. The fields of a {@link RunPicture} may follow. */
  record Finished(
      long run,
      @JsonSetter(contentNulls = Nulls.FAIL) Map<String, Double> metrics,
      @JsonSetter(contentNulls = Nulls.FAIL) Map<String, Long> counters,
      @JsonSetter(contentNulls = Nulls.FAIL) List<Long> eventsByMapSize,
      @JsonSetter(contentNulls = Nulls.FAIL) List<Long> exclusions,
      @JsonSetter(contentNulls = Nulls.FAIL) List<Long> excludedUs) {}

  record Failed(long run, String failure) {}
}
