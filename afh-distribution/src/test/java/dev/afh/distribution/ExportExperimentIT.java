package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code afh export --experiment}. */
class ExportExperimentIT {
  @TempDir Path folder;

  private Afh.Outcome export(String experiment, Object... arguments) throws IOException {
    Path file = Files.writeString(folder.resolve("e.yaml"), experiment);
    return Afh.run(
        "export",
        "--experiment",
        file,
        List.of(arguments),
        "--duration=2s",
        "--out",
        folder.resolve("out"));
  }

  @Test
  void itIsTheExportOfThatPolicyOnThatLink() throws IOException {
    Afh.Outcome outcome =
        export(
                """
        sources: [{trace: not-needed.csv}]
        link: {min_channels: 9, blocked_wifi_channels: [6], min_update_spacing: 2s, remember_for: 1m}
        policies:
          - noafh
          - {id: eafh, label: mine, settings: {preset: firmware}}
        """,
                "mine",
                "--set=link.min_channels=11")
            .succeeded();
    ExportedC byHand =
        ExportedC.of(
            folder,
            "eafh:preset=firmware",
            "--duration=2s",
            Stream.of(
                    "min_channels=11",
                    "blocked_wifi_channels=[6]",
                    "min_update_spacing=2s",
                    "remember_for=1m")
                .map(key -> "--set=link." + key)
                .toList());
    for (String file : List.of("afh_config.h", "example/vector.txt")) {
      assertThat(folder.resolve("out").resolve(file))
          .hasSameTextualContentAs(byHand.folder().resolve(file));
    }
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out())
        .contains("Exported eafh:preset=firmware")
        .doesNotContain("cannot keep");
  }

  @Test
  void itSaysWhatItCannotKeep() throws Exception {
    Afh.Outcome outcome =
        export(
                """
        link: {update_notice: 3}
        peripherals:
          - {name: mouse, link: {interval: 10ms, policy_samples: first_try}}
          - {name: sensor, count: 3}
        policies: [spectrum]
        """)
            .succeeded();
    assertThat(outcome.err().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("e.yaml:3", "counts every try"),
            line ->
                assertThat(line).contains("leaves 0s between maps", "link.min_update_spacing=1s"));
    assertThat(outcome.out())
        .contains(
            "1s between updates",
            "4 peripherals",
            "cannot keep the experiment's update_notice, interval");
    assertThat(new ExportedC(folder.resolve("out")).checkOnHost().succeeded().out())
        .contains("on up to 4 links");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      policies: [eafh, spectrum]           | --set=link.min_channels=8 | write the label of one after 'afh export': eafh, spectrum
      policies: [eafh, spectrum]           | spectrun | did you mean 'spectrum'
      policies: [noafh]                    | noafh    | has no C
      {policies: [eafh], sweep: {}}        | eafh     | is a sweep
      {policies: [eafh], link: {floor: 3}} | eafh     | e.yaml:1
      """)
  void aBadChoiceWritesNothing(String experiment, String argument, String complaint)
      throws IOException {
    Afh.Outcome outcome = export(experiment, argument);
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains(complaint);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void withoutAnExperimentItNeedsAPolicy() {
    Afh.Outcome outcome = Afh.run("export", "--out", folder);
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains("no policy is given", "--experiment");
  }
}
