package dev.afh.runtime.compare.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.primitives.ImmutableLongArray;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.SettingNames;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Plan;
import dev.afh.runtime.compare.RunOutcome;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.RunPicture;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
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
          .addMixIn(Metric.class, StoredByKey.class)
          .build();

  private JournalCodec() {}

  private interface StoredByKey {
    @JsonValue
    String key();
  }

  /**
   * A journal's first line.
   *
   * @param fingerprint the same for all shards of one sweep, and for no other sweep
   * @param warnings those of reading the sources. Release 0.2.0 kept none
   */
  record Header(String fingerprint, Shard shard, Plan plan, List<String> warnings) {}

  record Entry(long run, RunOutcome outcome) {}

  static String header(Comparison comparison, Shard shard, List<String> warnings) {
    Plan plan = comparison.plan();
    Illustration illustration = plan.illustration().orElseThrow();
    List<SourceInfo> sources = plan.sources();
    ObjectNode identity =
        MAPPER.valueToTree(
            new JournalLines.Identity(
                plan.version(),
                plan.seeds(),
                plan.firstSeed(),
                Lists.transform(sources, JournalCodec::stored),
                plan.policies()));
    boolean hasPeripherals = !illustration.heard().isEmpty();
    if (hasPeripherals) {
      Hasher swept = Hashing.sha256().newHasher();
      comparison.peripheralsInRuns().forEach(each -> swept.putString(write(stored(each)), UTF_8));
      add(
          identity,
          new JournalLines.Several(
              Lists.transform(sources, source -> stored(source.peripherals())),
              swept.hash().toString()));
    }
    ObjectNode json =
        MAPPER.valueToTree(
            new JournalLines.Header(
                FORMAT_VERSION,
                fingerprint(identity),
                shard.toString(),
                identity,
                sources.stream().map(each -> each.file().map(Path::toString).orElse(null)).toList(),
                Lists.transform(plan.leftOut(), JournalCodec::stored),
                illustration.bins(),
                illustration.interference(),
                illustration.command(),
                illustration.experimentText()));
    if (hasPeripherals) {
      add(json, new JournalLines.Pictures(illustration.heard()));
    }
    if (!warnings.isEmpty()) {
      List<String> covered =
          sources.stream().filter(SourceInfo::isCaveatWarned).map(SourceInfo::name).toList();
      json.putPOJO("warnings", new JournalLines.Warned(warnings, covered));
    }
    return write(json);
  }

  static Header readHeader(String line) {
    JsonNode json = parse(line);
    if (json.path("format_version").intValue() > FORMAT_VERSION) {
      throw new IllegalArgumentException(
          "a later release wrote it, afh "
              + Text.printable(json.at("/sweep/version").asText("?"))
              + ", which alone can finish or merge it");
    }
    JournalLines.Header header = bind(json, JournalLines.Header.class);
    if (!fingerprint(header.sweep()).equals(header.fingerprint())) {
      throw new IllegalArgumentException("its header does not match its fingerprint");
    }
    JournalLines.Identity sweep = bind(header.sweep(), JournalLines.Identity.class);
    JournalLines.Warned warned =
        json.hasNonNull("warnings")
            ? bind(json.path("warnings"), JournalLines.Warned.class)
            : new JournalLines.Warned(List.of(), List.of());
    List<@Nullable String> files = sized("files", header.files(), sweep.sources().size());
    boolean hasPeripherals = header.sweep().has("peripherals");
    List<List<JournalLines.Peripheral>> peripherals =
        hasPeripherals
            ? sized(
                "peripherals",
                bind(header.sweep(), JournalLines.Several.class).peripherals(),
                files.size())
            : Collections.nCopies(files.size(), List.of());
    List<SourceInfo> sources =
        IntStream.range(0, files.size())
            .mapToObj(i -> source(sweep.sources().get(i), files.get(i), warned, peripherals.get(i)))
            .toList();
    Map<String, SourceInfo> sourcesByName = Maps.uniqueIndex(sources, SourceInfo::name);
    Map<String, PolicyInfo> policiesByLabel = Maps.uniqueIndex(sweep.policies(), PolicyInfo::label);
    List<Results.Absence> leftOut = new ArrayList<>();
    for (JournalLines.Absence absence : header.leftOut()) {
      SourceInfo source = known(sourcesByName, absence.source());
      leftOut.add(
          new Results.Absence(source, known(policiesByLabel, absence.label()), absence.reason()));
    }
    Illustration illustration =
        new Illustration(
            header.bins(),
            header.interference(),
            hasPeripherals ? bind(json, JournalLines.Pictures.class).heard() : Map.of(),
            header.command(),
            header.experiment());
    Plan plan =
        new Plan(
            sweep.version(),
            sources,
            sweep.policies(),
            sweep.seeds(),
            sweep.firstSeed(),
            leftOut,
            true,
            Optional.of(illustration));
    return new Header(header.fingerprint(), Shard.parse(header.shard()), plan, warned.messages());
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
                finished.metrics(),
                new TreeMap<>(finished.counters()),
                usage.eventsByMapSize().asList(),
                usage.exclusions().asList(),
                usage.excludedMicros().asList()));
    finished.picture().ifPresent(picture -> add(json, picture));
    if (!finished.peripherals().isEmpty()) {
      add(json, new JournalLines.OfPeripherals(finished.peripherals()));
    }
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
    List<Map<Metric, Double>> peripherals =
        json.has("peripherals")
            ? bind(json, JournalLines.OfPeripherals.class).peripherals()
            : List.of();
    if (peripherals.stream().anyMatch(metrics -> metrics == null || metrics.containsValue(null))) {
      throw new IllegalArgumentException("its 'peripherals' is missing or damaged");
    }
    return new Entry(
        run.run(),
        new RunOutcome.Finished(run.metrics(), run.counters(), usage, picture, peripherals));
  }

  private static void add(ObjectNode json, Record fields) {
    json.setAll(MAPPER.<ObjectNode>valueToTree(fields));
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
        source.recorded());
  }

  private static List<JournalLines.Peripheral> stored(List<PeripheralInfo> peripherals) {
    return Lists.transform(
        peripherals,
        each ->
            new JournalLines.Peripheral(
                each.name(),
                LinkKeys.values(each.link()),
                each.interferers(),
                Durations.format(each.start()),
                Durations.format(each.length())));
  }

  private static JournalLines.Absence stored(Results.Absence absence) {
    return new JournalLines.Absence(
        absence.source().name(), absence.policy().label(), absence.reason());
  }

  private static SourceInfo source(
      JournalLines.Source stored,
      @Nullable String file,
      JournalLines.Warned warned,
      List<JournalLines.Peripheral> peripherals) {
    SourceInfo.Kind kind = SourceInfo.Kind.valueOf(stored.kind().toUpperCase(Locale.ROOT));
    return new SourceInfo(
        stored.name(),
        kind,
        link(stored.link()),
        Durations.parse(stored.duration()),
        Optional.ofNullable(file).map(Path::of),
        SourceDetails.of(kind, stored.details(), warned.coverCaveatsOf().contains(stored.name())),
        stored.recorded(),
        peripherals.stream().map(JournalCodec::peripheral).toList());
  }

  private static PeripheralInfo peripheral(JournalLines.Peripheral stored) {
    return new PeripheralInfo(
        stored.name(),
        link(stored.link()),
        stored.interferers(),
        Durations.parse(stored.start()),
        Durations.parse(stored.duration()));
  }

  /** Link settings that a later release has added keep their defaults. */
  private static LinkSettings link(Map<String, @Nullable Object> stored) {
    return LinkKeys.read(
        Mapping.of(Yaml.assignment("link=" + write(stored), Place.named("a journal's header"))));
  }

  private static ImmutableLongArray longs(String field, List<Long> values, int size) {
    return ImmutableLongArray.copyOf(sized(field, values, size));
  }

  static <L extends List<?>> L sized(String field, L values, int size) {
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
