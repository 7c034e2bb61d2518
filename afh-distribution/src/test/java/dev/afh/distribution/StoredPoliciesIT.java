package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The plugins and the firmware that users built on earlier releases work unchanged. */
class StoredPoliciesIT {
  private static final Path STORED = Afh.CHECKOUT.resolve("afh-distribution/src/test/stored");
  private static final Path WASM = STORED.resolve("wasm-0.2.0");

  @TempDir Path scratch;

  /** The jar's classes are the same when built against 0.2.0, which gave both files of results. */
  @ParameterizedTest
  @ValueSource(strings = {"wasm-0.2.0/strikes.wasm", "jar-0.1.0/strikes.jar"})
  void aBuiltPluginGivesItsStoredResults(String plugin) throws Exception {
    assertStoredResults(STORED.resolve(plugin), STORED.resolve(plugin).getParent());
  }

  @Test
  void aSourceInCStillBuildsAndExports() throws Exception {
    Path plugin =
        ExportedC.plugin(
            scratch, Files.readString(WASM.resolve("strikes.c")), "CFLAGS=-O2 -Werror");
    assertStoredResults(plugin, WASM);
    assertExports(plugin);
  }

  @Test
  void aBuiltPluginInCStillExports() throws Exception {
    // A checkout may give the source a later time than the plugin, which an export refuses.
    Files.copy(WASM.resolve("strikes.c"), scratch.resolve("strikes.c"));
    assertExports(Files.copy(WASM.resolve("strikes.wasm"), scratch.resolve("strikes.wasm")));
  }

  @Test
  void firmwareCompilesWithoutWarningsAndSendsItsStoredMaps() throws Exception {
    Path stored = STORED.resolve("export-0.2.0");
    ExportedC export = ExportedC.of(scratch, "pdr-exclusion:window=1", "--duration=1s");
    String printed =
        Afh.execute(scratch, export.compile(stored.resolve("firmware.c"))).succeeded().out();
    assertThat(printed).isEqualTo(Files.readString(stored.resolve("output.txt")));
  }

  private void assertExports(Path plugin) throws Exception {
    ExportedC.agreed(
        ExportedC.of(scratch, "strikes:preset=strict", "--plugins", plugin, "--duration=10s")
            .checkOnHost());
  }

  private static void assertStoredResults(Path plugin, Path folder) throws Exception {
    JsonNode stored = new ObjectMapper().readTree(folder.resolve("results.json").toFile());
    JsonNode results = Afh.compare(folder.resolve("experiment.yaml"), "--plugins", plugin);
    assertThat(results).hasSameSizeAs(stored.required("results"));
    for (int i = 0; i < results.size(); i++) {
      assertHasAll(results.get(i), stored.get("results").get(i), "result " + i);
    }
  }

  /** A later release may add fields. */
  private static void assertHasAll(JsonNode actual, JsonNode stored, String place) {
    if (stored.isObject()) {
      stored
          .fieldNames()
          .forEachRemaining(
              name -> assertHasAll(actual.path(name), stored.get(name), place + "." + name));
    } else {
      assertThat(actual).as(place).isEqualTo(stored);
    }
  }
}
