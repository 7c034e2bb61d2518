package dev.afh.runtime.compare.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import com.google.common.hash.Hashing;
import com.google.common.primitives.ImmutableLongArray;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.SettingNames;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Plan;
import dev.afh.runtime.compare.RunOutcome;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.RunPicture;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkKeys;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns plans and outcomes into {@link JournalLines}, and back. What does not decode throws {@link
 * IllegalArgumentException}.
 */
final class JournalCodec {
  static final int FORMAT_VERSION = 1;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          // Its doubles are the same on every JDK.
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private JournalCodec() {}

  /**
   * A journal's first line.
   *
   * @param fingerprint the same for all shards of one sweep, and for no other sweep
   */
  record Header(String fingerprint, Shard shard, Plan plan) {}

  record Entry(long run, RunOutcome outcome) {}

  static String header(Plan plan, Shard shard) {
    Illustration illustration = plan.illustration().orElseThrow();
    JsonNode identity =
        MAPPER.valueToTree(
            new JournalLines.Identity(
                plan.version(),
                plan.seeds(),
                plan.firstSeed(),
                plan.sources().stream().map(JournalCodec::stored).toList(),
                plan.policies().stream().map(JournalCodec::stored).toList()));
    return write(
        new JournalLines.Header(
            FORMAT_VERSION,
            fingerprint(identity),
            shard.toString(),
            identity,
            plan.sources().stream()
                .map(source -> source.file().map(Path::toString).orElse(null))
                .toList(),
            plan.leftOut().stream()
                .map(
                    absence ->
                        new JournalLines.Absence(
                            absence.source().name(), absence.policy().label(), absence.reason()))
                .toList(),
            illustration.bins(),
            illustration.interference(),
            illustration.command(),
            illustration.experimentText()));
  }

  static Header readHeader(String line) {
    JsonNode json = parse(line);
    if (json.path("format_version").intValue() > FORMAT_VERSION) {
      throw new IllegalArgumentException("a later release of afh wrote it");
    }
    JournalLines.Header header = bind(json, JournalLines.Header.class);
    if (!fingerprint(header.sweep()).equals(header.fingerprint())) {
      throw new IllegalArgumentException("its header does not match its fingerprint");
    }
    JournalLines.Identity sweep = bind(header.sweep(), JournalLines.Identity.class);
    List<@Nullable String> files = sized("files", header.files(), sweep.sources().size());
    List<SourceInfo> sources =
        IntStream.range(0, files.size())
            .mapToObj(i -> source(sweep.sources().get(i), files.get(i)))
            .toList();
    List<PolicyInfo> policies = sweep.policies().stream().map(JournalCodec::policy).toList();
    Map<String, SourceInfo> sourcesByName = Maps.uniqueIndex(sources, SourceInfo::name);
    Map<String, PolicyInfo> policiesByLabel = Maps.uniqueIndex(policies, PolicyInfo::label);
    List<Results.Absence> leftOut =
        header.leftOut().stream()
            .map(
                absence ->
                    new Results.Absence(
                        known(sourcesByName, absence.source()),
                        known(policiesByLabel, absence.label()),
                        absence.reason()))
            .toList();
    Illustration illustration =
        new Illustration(
            header.bins(), header.interference(), header.command(), header.experiment());
    return new Header(
        header.fingerprint(),
        Shard.parse(header.shard()),
        new Plan(
            sweep.version(),
            sources,
            policies,
            sweep.seeds(),
            sweep.firstSeed(),
            leftOut,
            true,
            Optional.of(illustration)));
  }

  static String entry(long run, RunOutcome outcome) {
    if (outcome instanceof RunOutcome.Failed failed) {
      return write(new JournalLines.Failed(run, failed.reason()));
    }
    RunOutcome.Finished finished = (RunOutcome.Finished) outcome;
    MapUsage usage = finished.usage();
    ObjectNode json =
        MAPPER.valueToTree(
            new JournalLines.Finished(
                run,
                byKey(finished.metrics()),
                new TreeMap<>(finished.counters()),
                usage.eventsByMapSize().asList(),
                usage.exclusions().asList(),
                usage.excludedMicros().asList()));
    finished.picture().ifPresent(picture -> json.setAll(MAPPER.<ObjectNode>valueToTree(picture)));
    return write(json);
  }

  static Entry readEntry(String line) {
    ObjectNode json = parse(line);
    if (json.has("failure")) {
      JournalLines.Failed failed = bind(json, JournalLines.Failed.class);
      return new Entry(failed.run(), new RunOutcome.Failed(failed.failure()));
    }
    JournalLines.Finished run = bind(json, JournalLines.Finished.class);
    int channels = ChannelMap.CHANNEL_COUNT;
    MapUsage usage =
        new MapUsage(
            longs("events_by_map_size", run.eventsByMapSize(), channels + 1),
            longs("exclusions", run.exclusions(), channels),
            longs("excluded_us", run.excludedUs(), channels));
    // Release 0.1.0 did not keep when a link dropped.
    json.putIfAbsent("drops", MAPPER.createArrayNode());
    Optional<RunPicture> picture =
        json.has("excluded") ? Optional.of(bind(json, RunPicture.class)) : Optional.empty();
    return new Entry(
        run.run(),
        new RunOutcome.Finished(byMetric(run.metrics()), run.counters(), usage, picture));
  }

  private static String fingerprint(JsonNode identity) {
    return Hashing.sha256().hashString(write(identity), UTF_8).toString();
  }

  private static JournalLines.Source stored(SourceInfo source) {
    return new JournalLines.Source(
        source.name(),
        SettingNames.of(source.kind()),
        LinkKeys.values(source.link()),
        Durations.format(source.duration()),
        source.details().values(),
        byKey(source.recorded()));
  }

  private static JournalLines.Policy stored(PolicyInfo policy) {
    return new JournalLines.Policy(
        policy.id(),
        policy.label(),
        policy.sha256(),
        policy.settings(),
        policy.effectiveSettings(),
        policy.link());
  }

  /** Link settings that a later release has added keep their defaults. */
  private static SourceInfo source(JournalLines.Source stored, @Nullable String file) {
    Node link = Yaml.assignment("link=" + write(stored.link()), Place.named("a journal's header"));
    SourceInfo.Kind kind = SourceInfo.Kind.valueOf(stored.kind().toUpperCase(Locale.ROOT));
    return new SourceInfo(
        stored.name(),
        kind,
        LinkKeys.read(Mapping.of(link)),
        Durations.parse(stored.duration()),
        Optional.ofNullable(file).map(Path::of),
        SourceDetails.of(kind, stored.details(), false),
        byMetric(stored.recorded()));
  }

  private static PolicyInfo policy(JournalLines.Policy stored) {
    return new PolicyInfo(
        stored.policy(),
        stored.label(),
        stored.sha256(),
        stored.settings(),
        stored.effectiveSettings(),
        stored.link());
  }

  private static Map<String, Double> byKey(Map<Metric, Double> metrics) {
    Map<String, Double> byKey = new LinkedHashMap<>();
    metrics.forEach((metric, value) -> byKey.put(metric.key(), value));
    return byKey;
  }

  private static Map<Metric, Double> byMetric(Map<String, Double> stored) {
    Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
    stored.forEach(
        (key, value) -> metrics.put(Metric.valueOf(key.toUpperCase(Locale.ROOT)), value));
    return metrics;
  }

  private static ImmutableLongArray longs(String field, List<Long> values, int size) {
    return ImmutableLongArray.copyOf(sized(field, values, size));
  }

  private static <L extends List<?>> L sized(String field, L values, int size) {
    if (values.size() != size) {
      throw new IllegalArgumentException(
          "its '" + field + "' has " + values.size() + " entries, not " + size);
    }
    return values;
  }

  private static <T> T known(Map<String, T> values, String name) {
    return Optional.ofNullable(values.get(name))
        .orElseThrow(
            () -> new IllegalArgumentException(Text.quote(name) + " is not in its header"));
  }

  private static <T> T bind(JsonNode json, Class<T> type) {
    try {
      return MAPPER.treeToValue(json, type);
    } catch (JsonProcessingException e) {
      String field =
          e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()
              ? mapping.getPath().get(0).getFieldName()
              : null;
      throw new IllegalArgumentException(
          (field == null ? "a field" : "its '" + field + "'") + " is missing or damaged", e);
    }
  }

  private static ObjectNode parse(String line) {
    try {
      if (MAPPER.readTree(line) instanceof ObjectNode object) {
        return object;
      }
      throw new IllegalArgumentException("it is no JSON object");
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("it is not JSON", e);
    }
  }

  private static String write(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
