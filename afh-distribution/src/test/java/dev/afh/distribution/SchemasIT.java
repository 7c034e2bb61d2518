package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.common.base.Splitter;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.afh.runtime.source.scenario.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the schemas true, by asking the product what it takes. */
class SchemasIT {
  private static final YAMLMapper YAML = new YAMLMapper();

  @TempDir Path folder;

  private static JsonNode schema(String kind) throws IOException {
    return YAML.readTree(Afh.CHECKOUT.resolve("schemas/" + kind + ".schema.json").toFile());
  }

  private static Set<?> violations(String kind, String yaml) throws IOException {
    return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
        .getSchema(schema(kind))
        .validate(YAML.readTree(yaml));
  }

  private String refusal(String kind, String yaml) throws IOException {
    Path file = Files.writeString(folder.resolve("f.yaml"), yaml);
    Afh.Outcome outcome =
        Afh.run(
            kind.equals("live")
                ? List.of("run")
                : kind.equals("scenario") ? List.of("compare", "--scenario") : List.of("compare"),
            file);
    assertThat(outcome.code()).as(yaml).isEqualTo(2);
    return outcome.err().strip();
  }

  /** Each template has {@code %s} where a key of that part of the schema goes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      experiment | ''                          | {%s}
      experiment | /definitions/link           | link: {%s}
      experiment | /properties/peripherals/items | peripherals: [{name: a, %s}]
      experiment | /definitions/policy/anyOf/1 | policies: [{%s}]
      live       | ''                          | {port: x, peers: ["C0:00:00:00:00:01"], %s}
      scenario   | ''                          | {interferers: [], %s}
      scenario   | /definitions/wifi           | interferers: [{type: wifi, loss: 1, channel: 1, %s}]
      scenario   | /definitions/band           | interferers: [{type: band, loss: 1, center_mhz: 2440, %s}]
      scenario   | /definitions/ble            | interferers: [{type: ble, loss: 1, %s}]
      scenario   | /definitions/all_channels   | interferers: [{type: all_channels, loss: 1, %s}]
      scenario   | /definitions/wifi           | interferers: [{type: wifi, duty: 0.1, burst: 1ms, channel: 1, %s}]
      scenario   | /definitions/band           | interferers: [{type: band, duty: 0.1, burst: 1ms, center_mhz: 2440, %s}]
      scenario   | /definitions/all_channels   | interferers: [{type: all_channels, duty: 0.1, burst: 1ms, %s}]
      """)
  void keysAndBoundsAreTheProducts(String kind, String pointer, String template)
      throws IOException {
    JsonNode properties = schema(kind).requiredAt(pointer + "/properties");
    String taken = refusal(kind, template.formatted("zzz: 1")).replaceFirst(".*Choose from: ", "");
    assertThat(properties.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(Splitter.on(", ").split(taken));
    for (Map.Entry<String, JsonNode> property : properties.properties()) {
      JsonNode rule = property.getValue();
      boolean isOfOtherKind =
          template.contains("loss:")
              ? List.of("duty", "back_to_back", "sir_db").contains(property.getKey())
              : property.getKey().equals("loss");
      if (rule.has("maximum")
          && !isOfOtherKind
          && !template.contains(property.getKey() + ":")
          && !property.getKey().startsWith("drift")) {
        String yaml =
            template.formatted(property.getKey() + ": " + (rule.get("maximum").longValue() + 1));
        assertThat(refusal(kind, yaml))
            .contains("from " + rule.get("minimum") + " to " + rule.get("maximum"));
        assertThat(violations(kind, yaml)).isNotEmpty();
      }
    }
  }

  @Test
  void everyBundledPolicyAndScenarioIsOfferedWithItsDefaults() throws IOException {
    JsonNode experiment = schema("experiment");
    assertThat(schema("live").get("definitions")).isEqualTo(experiment.get("definitions"));
    assertThat(
            experiment
                .at("/properties/sources/items/anyOf/0/anyOf/0/enum")
                .valueStream()
                .map(JsonNode::asText))
        .containsExactlyElementsOf(Scenarios.BUILT_IN);
    JsonNode policies = Afh.run("policies", "--format", "json").json().get("policies");
    JsonNode rules = experiment.at("/definitions/policy/anyOf/1/allOf");
    assertThat(rules.findValuesAsText("const")).isEqualTo(policies.findValuesAsText("id"));
    for (int i = 0; i < policies.size(); i++) {
      JsonNode settings = rules.get(i).at("/then/properties/settings/properties");
      assertThat(settings.fieldNames())
          .toIterable()
          .filteredOn(key -> !key.equals("preset"))
          .containsExactlyElementsOf(policies.get(i).findValuesAsText("key"));
      assertThat(settings.findValues("default")).isEqualTo(policies.get(i).findValues("default"));
      assertThat(settings.at("/preset/enum").valueStream().map(JsonNode::asText))
          .containsExactlyElementsOf(policies.get(i).get("presets")::fieldNames);
    }
  }

  @Test
  void everyShippedFileIsValid() throws IOException {
    for (String name : Scenarios.BUILT_IN) {
      assertThat(violations("scenario", Scenarios.text(name))).as(name).isEmpty();
    }
    try (Stream<Path> files = Files.walk(Afh.CHECKOUT.resolve("examples"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
          .isNotEmpty()
          .allSatisfy(
              file -> {
                String text = Files.readString(file);
                assertThat(
                        violations(
                            text.replaceFirst("(?s).*?schemas/(\\w+)\\.schema.*", "$1"), text))
                    .isEmpty();
              });
    }
  }
}
