package dev.afh.runtime.simulation.medium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.afh.runtime.Fixtures;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Air;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MediumTest {
  private static final int EVENTS = 20_000;
  private static final String WIFI =
      "{type: wifi, channel: 6, duty: 0.158, burst: 167us, back_to_back: 0.45, ";

  /** At 2436 MHz, in the middle of Wi-Fi channel 6. */
  private static final int CHANNEL = 15;

  @TempDir Path folder;

  private Air air(String interferer) throws IOException {
    return Fixtures.scenario(folder, "background_loss: 0\ninterferers: [" + interferer + "]")
        .open(1);
  }

  private static LinkSettings link(String keys) {
    return Fixtures.link("{model: packet, " + keys + "}");
  }

  /** The share of exchanges that fail, found by sending them. */
  private static double loss(LinkSettings link, Air air, int channel) {
    PacketSettings settings = link.packets().orElseThrow();
    Medium medium = new Medium(settings, air, 1);
    int packet = settings.phy().packetMicros(settings.payloadBytes());
    int lost = 0;
    for (long time = 0; time < EVENTS * 20_000L; time += 20_000) {
      medium.openEvent(channel, time);
      boolean isIntact =
          medium.send(time, packet, PacketSettings.Role.PERIPHERAL) == Arrival.INTACT
              && medium.send(
                      time + packet + 150,
                      settings.phy().packetMicros(0),
                      PacketSettings.Role.CENTRAL)
                  == Arrival.INTACT;
      lost += isIntact ? 0 : 1;
    }
    return (double) lost / EVENTS;
  }

  /** An empty exchange on 1M is exposed for 200 + 80 + 150 + 80 = 510 µs, a full one for 2518. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.3 | phy: 1M                                                                    | 0.3
      0   | payload_bytes: 251                                                         | 0
      1   | payload_bytes: 251                                                         | 1
      0.3 | payload_bytes: 251                                                         | 0.828
      0.3 | payload_bytes: 251, phy: 2M                                                | 0.635
      0.3 | payload_bytes: 251, phy: 2M, measured_phy: 2M, measured_payload_bytes: 251 | 0.3
      0.8 | measured_payload_bytes: 251                                                | 0.278
      0.3 | payload_bytes: 251, assumed_burst: 10ms                                    | 0.347
      """)
  void aBareLossIsScaledByTheTimeOnAir(double loss, String keys, double expected)
      throws IOException {
    Air air = air("{type: all_channels, loss: " + loss + "}");
    assertThat(loss(link(keys), air, CHANNEL)).isCloseTo(expected, within(0.01));
    assertThat(FirstTryLoss.of(link(keys), air).loss(CHANNEL, 0))
        .isCloseTo(expected, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({"1M, 0, -10", "1M, 251, -10", "2M, 251, -10", "1M, 251, 1", "coded-s8, 27, -12"})
  void theOraclesLossIsCloseToWhatBurstsCost(String phy, int bytes, int sirDb) throws IOException {
    LinkSettings link = link("phy: " + phy + ", payload_bytes: " + bytes);
    Air air = air(WIFI + "sir_db: " + sirDb + "}");
    double loss = loss(link, air, CHANNEL);
    assertThat(loss).isBetween(0.05, 0.95);
    assertThat(FirstTryLoss.of(link, air).loss(CHANNEL, 0)).isCloseTo(loss, within(0.05));
  }

  @Test
  void aSteadyInterfererCausesTheTextbookBitErrors() throws IOException {
    // At an SNR of 9 (9.54 dB), Q(3) = 0.00135 of the 2048 + 40 bits after the addresses fail.
    Air air = air("{type: all_channels, duty: 1, burst: 1ms, sir_db: 11.542}");
    assertThat(loss(link("payload_bytes: 251"), air, CHANNEL)).isCloseTo(0.9404, within(0.006));
    assertThat(loss(link("payload_bytes: 251, phy: coded-s8"), air, CHANNEL)).isZero();
  }

  @Test
  void weakOrDistantBurstsCostNothing() throws IOException {
    LinkSettings link = link("payload_bytes: 251");
    assertThat(loss(link, air(WIFI + "sir_db: 10}"), CHANNEL)).isZero();
    assertThat(loss(link, air(WIFI + "sir_db: -10}"), CHANNEL + 7)).isZero();
  }

  @Test
  void burstsKeepToTheirSchedule() throws IOException {
    String always = "{type: all_channels, duty: 1, burst: 1ms, ";
    assertThat(loss(link(""), air(always + "from: 100s, until: 200s}"), CHANNEL)).isEqualTo(0.25);
    assertThat(loss(link(""), air(always + "on_for: 10s, off_for: 30s}"), CHANNEL)).isEqualTo(0.25);
  }

  @Test
  void whatOnlyThePeripheralHearsSparesItsAnswers() throws IOException {
    Air air = air("{type: all_channels, duty: 1, burst: 1ms, heard_by: peripheral}");
    Medium medium = new Medium(PacketSettings.DEFAULTS, air, 1);
    medium.openEvent(CHANNEL, 0);
    assertThat(medium.send(0, 80, PacketSettings.Role.PERIPHERAL)).isEqualTo(Arrival.MISSED);
    assertThat(medium.send(230, 80, PacketSettings.Role.CENTRAL)).isEqualTo(Arrival.INTACT);
  }
}
