package dev.afh.runtime.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.Measurement;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Raster;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Environment;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanTest {
  @TempDir Path folder;
  private Experiments experiments;

  @BeforeEach
  void wire() throws IOException {
    experiments = new Experiments(folder);
  }

  @Test
  void aPolicyIsLeftOutWhereItsMeasurementIsLacking() throws IOException {
    experiments.record(20, 1);
    Plan plan =
        Plan.of(
            experiments.experiment(
                "sources: [{trace: t.csv}], policies: [fixed, 'fixed:needs_rssi=true', oracle], seeds: 3"),
            Optional.empty());
    assertThat(plan.leftOut())
        .extracting(Results.Absence::reason)
        .containsExactly("it needs rssi, which this source lacks");
    assertThat(plan.pairs()).containsExactly(new Plan.Pair(0, 0), new Plan.Pair(0, 2));
    assertThat(plan.runs()).isEqualTo(6);
    assertThat(plan.illustration()).isEmpty();
  }

  @Test
  void peripheralsShareAPictureIfTheirAirAndPacketsAreTheSame() {
    Plan plan =
        Plan.of(
            experiments.experiment(
                "sources: [constant-wifi], policies: [fixed], duration: 1s, peripherals: [{name: a, count: 2},"
                    + " {name: long, link: {payload_bytes: 251}}, {name: slow, link: {interval: 40ms}},"
                    + " {name: far, interferers: [{type: all_channels, loss: 0.2}]}]"),
            Optional.of(new Invocation("afh compare", "")));
    List<Illustration.Heard> heard = plan.illustration().orElseThrow().heard().get("constant-wifi");
    assertThat(heard)
        .extracting(Illustration.Heard::peripherals)
        .containsExactly(List.of("a-1", "a-2", "slow"), List.of("long"), List.of("far"));
    assertThat(heard).extracting(Illustration.Heard::loss).doesNotHaveDuplicates();
  }

  @Test
  void aPeripheralsAirIsAskedForAndDrawnOnlyWhileItIsConnected() {
    Experiment whole =
        experiments.experiment(
            "sources: [zigbee], policies: [fixed], seeds: 1, duration: 1s, peripherals: [{name: late}]");
    SourceInfo info = whole.cases().get(0).info();
    Environment ofItsSpan =
        new Environment() {
          @Override
          public Air open(long seed) {
            return (channel, micros) -> {
              assertThat(micros).isBetween(350_000L, 649_999L);
              return whole.cases().get(0).environment().open(seed).at(channel, micros);
            };
          }

          @Override
          public Set<Measurement> measurements() {
            return Set.of();
          }
        };
    PeripheralInfo late =
        new PeripheralInfo(
            "late",
            info.peripherals().get(0).link(),
            List.of(),
            Duration.ofMillis(350),
            Duration.ofMillis(300));
    Case aCase = new Case(info.withPeripherals(List.of(late)), ofItsSpan, List.of(ofItsSpan));
    Plan plan =
        Plan.of(
            Experiment.of(List.of(aCase), whole.policies(), whole.seeds()),
            Optional.of(new Invocation("", "")));
    assertThat(Raster.unpack(plan.illustration().orElseThrow().heard().get("zigbee").get(0).loss()))
        .matches("(___[A-Z]{4}___){37}");
  }

  @Test
  void aSweepListsEachSourceOnceAndEachPointWithItsLinkKeys() {
    Plan plan =
        Plan.of(
            experiments.sweep(
                "sources: [zigbee, walking], policies: [fixed], duration: 1s, sweep: {link.interval: [0.05s, 10ms]}"),
            Optional.of(new Invocation("afh sweep", "")));
    assertThat(plan.sources()).extracting(SourceInfo::name).containsExactly("zigbee", "walking");
    assertThat(plan.policies())
        .extracting(PolicyInfo::link)
        .containsExactly(Map.of("interval", "50ms"), Map.of("interval", "10ms"));
    assertThat(plan.pairs())
        .containsExactly(
            new Plan.Pair(0, 0), new Plan.Pair(0, 1), new Plan.Pair(1, 0), new Plan.Pair(1, 1));
    assertThat(plan.illustration().orElseThrow().interference()).hasSize(2);
  }
}
