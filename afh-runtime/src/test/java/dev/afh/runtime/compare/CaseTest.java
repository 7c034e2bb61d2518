package dev.afh.runtime.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.io.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaseTest {
  @TempDir Path folder;
  private Experiments experiments;

  @BeforeEach
  void wire() throws IOException {
    experiments = new Experiments(folder);
  }

  private Case caseOf(String source, String link) {
    return experiments
        .experiment("policies: [fixed], sources: [" + source + "], link: {" + link + "}")
        .cases()
        .get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      constant-wifi |                                             | false |
      wifi-traffic  |                                             | true  |
      constant-wifi | phy: 2M                                     | true  | empty packets on 1M (the default)
      constant-wifi | measured_phy: 2M                            | true  | empty packets on 2M (partly as set, else the default)
      constant-wifi | measured_phy: 2M, measured_payload_bytes: 9 | true  | 9-byte packets on 2M (as set)
      """)
  void aScenarioAndTheKeysChooseTheModel(
      String scenario, String keys, boolean isPacketModel, String measured) {
    Case aCase = caseOf(scenario, keys == null ? "" : keys);
    assertThat(aCase.link().packets().isPresent()).isEqualTo(isPacketModel);
    assertThat(aCase.info().details().lossMeasuredWith()).isEqualTo(Optional.ofNullable(measured));
    assertThat(experiments.warnings).isEmpty();
  }

  /**
   * An exchange of 251 bytes takes 2,468 µs on 1M and 1,392 µs on 2M; of 27 bytes on 1M, 676 µs.
   */
  @ParameterizedTest
  @CsvSource({
    "20, 1, empty packets on 1M, the default",
    "20, 2, 27-byte packets on 1M, the default",
    "20, 8, 251-byte packets on 1M, from its fullest events",
    "20, 13, 251-byte packets on 2M, from its fullest events",
    "20, 14, 251-byte packets on 2M, from its fullest events",
    "50, 73, 28-byte packets on 1M, from its fullest events",
    "20, 500, 27-byte packets on 1M, the default"
  })
  void aRecordingsPacketsAreTheSameUnderEveryLink(
      int interval, int tries, String packets, String origin) throws IOException {
    experiments.record(interval, tries);
    for (String link : List.of("model: packet", "payload_bytes: 100, phy: coded-s2")) {
      experiments.warnings.clear();
      assertThat(caseOf("{trace: t.csv}", link).info().details().lossMeasuredWith())
          .hasValue(packets + " (" + origin + ")");
      assertThat(experiments.warnings)
          .singleElement()
          .asString()
          .contains("taken as that of " + packets + ";");
    }
  }

  @Test
  void whatIsSetNarrowsWhatTheFullestEventsCanHaveHeld() throws IOException {
    experiments.record(20, 40);
    assertThat(
            caseOf("{trace: t.csv}", "measured_payload_bytes: 27")
                .info()
                .details()
                .lossMeasuredWith())
        .hasValue("27-byte packets on 2M (partly as set, else from its fullest events)");
  }

  @Test
  void theLinkMustFitTheRecordingsIntervalAndNoOther() throws IOException {
    experiments.record(7.5, 1);
    assertThat(caseOf("{trace: t.csv}", "peripheral_latency: 150").link().interval())
        .hasNanos(7_500_000);
    assertThatThrownBy(() -> caseOf("{trace: t.csv}", "phy: coded-s8, payload_bytes: 251"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("t.csv: ", "does not fit into the interval of 7.5ms");
  }

  @Test
  void aSweepFitsARecordingOnceAndItsPoliciesShareTheCases() throws IOException {
    experiments.record(20, 8);
    List<Experiment.Point> points =
        experiments
            .sweep(
                "sources: [{trace: t.csv}], sweep: {fixed.channels: [8, 9], link.payload_bytes: [1, 2]}")
            .points();
    List<Case> cases = points.stream().map(point -> point.cases().get(0)).toList();
    assertThat(cases)
        .extracting(each -> each.link().packets().orElseThrow().payloadBytes())
        .containsExactly(1, 2, 1, 2);
    assertThat(cases.get(2)).isSameAs(cases.get(0));
    assertThat(cases.get(1).environment()).isSameAs(cases.get(0).environment());
    assertThat(experiments.warnings).hasSize(1);
  }

  @Test
  void aSweptKeyMayMendALinkThatCouldNotRunWithoutIt() {
    String keys = "sources: [zigbee], policies: [fixed], ";
    assertThat(
            experiments
                .sweep(keys + "link: {interval: 3s}, sweep: {link.supervision_timeout: [10s]}")
                .sourceInfos())
        .isEqualTo(
            experiments
                .experiment(keys + "link: {interval: 3s, supervision_timeout: 10s}")
                .sourceInfos());
  }
}
