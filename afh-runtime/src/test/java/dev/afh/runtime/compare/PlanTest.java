package dev.afh.runtime.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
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
