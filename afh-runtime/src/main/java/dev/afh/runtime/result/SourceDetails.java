package dev.afh.runtime.result;

import com.google.common.collect.Maps;
import dev.afh.io.settings.Setting;
import dev.afh.io.settings.SettingNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What repeats a source or bears on its figures, by the kind of source. */
public sealed interface SourceDetails {
  /** The details by their JSON keys, in order, without those that are absent. */
  Map<String, @Nullable Object> values();

  /**
   * Where the packet model scales a bare loss, the packets that it is taken to be the loss of, and
   * how they are known.
   */
  Optional<String> lossMeasuredWith();

  /** The reverse of {@link #values}, for a source that is no live link. */
  static SourceDetails of(
      SourceInfo.Kind kind, Map<String, @Nullable Object> values, boolean isCaveatWarned) {
    Function<String, Optional<String>> text =
        key -> Optional.ofNullable(values.get(key)).map(Object::toString);
    String sha256 = text.apply("sha256").orElse("");
    Optional<String> measured = text.apply("loss_measured_with");
    if (kind != SourceInfo.Kind.REPLAYED) {
      return new Simulated(sha256, measured);
    }
    Optional<ReplayFit> fit =
        text.apply("replay_method")
            .map(
                method ->
                    new ReplayFit(
                        method,
                        ReplayFit.Rating.valueOf(
                            text.apply("replay_fitness").orElse("").toUpperCase(Locale.ROOT)),
                        text.apply("replay_caveat").orElse(""),
                        isCaveatWarned));
    return new Replayed(sha256, text.apply("layout"), text.apply("connection"), fit, measured);
  }

  /** Of a scenario or a loss table. */
  record Simulated(String sha256, Optional<String> lossMeasuredWith) implements SourceDetails {
    @Override
    public Map<String, @Nullable Object> values() {
      return Maps.filterValues(Setting.valuesOf(this), Objects::nonNull);
    }
  }

  /**
   * Of a recording.
   *
   * @param fit empty in a journal of release 0.1.0, which replayed the samples themselves
   */
  record Replayed(
      String sha256,
      Optional<String> layout,
      Optional<String> connection,
      Optional<ReplayFit> fit,
      Optional<String> lossMeasuredWith)
      implements SourceDetails {
    public Replayed withLossMeasuredWith(Optional<String> packets) {
      return new Replayed(sha256, layout, connection, fit, packets);
    }

    @Override
    public Map<String, @Nullable Object> values() {
      Map<String, @Nullable Object> values = new LinkedHashMap<>();
      values.put("sha256", sha256);
      layout.ifPresent(text -> values.put("layout", text));
      connection.ifPresent(text -> values.put("connection", text));
      fit.ifPresent(
          found -> {
            values.put("replay_method", found.method());
            values.put("replay_fitness", SettingNames.of(found.rating()));
            if (!found.caveat().isEmpty()) {
              values.put("replay_caveat", found.caveat());
            }
          });
      lossMeasuredWith.ifPresent(text -> values.put("loss_measured_with", text));
      return values;
    }
  }

  /**
   * Of a peer on a board, or behind a proxy.
   *
   * @param intervalMs the link's last interval, which need not be the one in its settings
   * @param remarks for people, as sentences. JSON leaves them out
   */
  record Live(
      String port,
      String board,
      double intervalMs,
      long reconnections,
      long missingEvents,
      long offMapEvents,
      long droppedReports,
      long droppedPackets,
      long noiseBytes,
      long malformedEvents,
      long excessNaks,
      List<String> remarks)
      implements SourceDetails {
    @Override
    public Map<String, @Nullable Object> values() {
      Map<String, @Nullable Object> values = Setting.valuesOf(this);
      values.remove("remarks");
      return values;
    }

    @Override
    public Optional<String> lossMeasuredWith() {
      return Optional.empty();
    }
  }
}
