package dev.afh.runtime.simulation.packet;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.afh.api.ConnectionEvent;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.SteppedLink;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventRulesTest {
  private static ConnectionEvent firstEvent(String keys, ScriptedAir air) {
    return new SteppedLink<>(new PacketLink(Fixtures.link("{" + keys + "}"), air, 1)).nextEvent();
  }

  @ParameterizedTest
  @CsvSource({
    "1M, 0, 80", "1M, 251, 2088", "2M, 0, 44", "2M, 251, 1048",
    "coded-s2, 0, 462", "coded-s2, 251, 4478", "coded-s8, 0, 720", "coded-s8, 251, 16784"
  })
  void timeOnAir(String phy, int bytes, int micros) {
    assertThat(Phy.named(phy).orElseThrow().packetMicros(bytes)).isEqualTo(micros);
  }

  /** On 2M, 251 bytes and their acknowledgement take 1048 + 150 + 44 + 150 = 1392 µs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      interval: 20ms              | 14
      interval: 50ms              | 35
      interval: 1.5ms             | 1
      sender: peripheral          | 14
      event_length: 4176us        | 3
      event_length: 4175us        | 2
      event_length: 1s            | 14
      max_packets_per_event: 5    | 5
      queue_packets: 1            | 1
      """)
  void aFullQueueFillsTheEvent(String keys, int exchanges) {
    ConnectionEvent event =
        firstEvent("phy: 2M, payload_bytes: 251, send_every: 0s, " + keys, ScriptedAir.of());
    assertThat(List.of(event.transmitted(), event.acknowledged())).containsOnly(exchanges);
  }

  /**
   * On 1M with 100 bytes from the central, its tries are on air at 0 to 880 and 1260 to 2140 µs,
   * and the answers at 1030 to 1110 and 2290 to 2370. The address is the first 40 µs of each.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a burst between packets     | 100 | central    | 1  | 880 1030            | 1 | 1 | 0 | false
      the address is missed       | 100 | central    | 10 | 0 40                | 1 | 0 | 0 | true
      the answer is missed        | 100 | central    | 10 | 1030 1070           | 1 | 0 | 0 | true
      a NAK, then a retry         | 100 | central    | 1  | 400 500             | 2 | 1 | 0 | false
      two corrupt packets         | 100 | central    | 10 | 400 500 1700 1800   | 3 | 0 | 0 | true
      two corrupt answers         | 100 | central    | 10 | 1070 1110 2330 2370 | 2 | 0 | 2 | false
      the peripheral has left     | 100 | central    | 1  | 1070 1110           | 2 | 0 | 1 | true
      an empty packet's NAK       | 0   | central    | 10 | 40 80               | 1 | 0 | 0 | false
      a notification is repeated  | 100 | peripheral | 1  | 400 500             | 2 | 1 | 1 | false
      two corrupt notifications   | 100 | peripheral | 10 | 400 500 1700 1800   | 2 | 0 | 2 | false
      corrupt, good and corrupt   | 100 | central    | 10 | 400 500 2900 3000   | 15| 13| 0 | false
      """)
  void whatClosesAnEvent(
      String name,
      int bytes,
      String sender,
      int queue,
      String bursts,
      int transmitted,
      int acknowledged,
      int crcErrors,
      boolean isTimeout) {
    ConnectionEvent event =
        firstEvent(
            "send_every: 0s, payload_bytes: "
                + bytes
                + ", sender: "
                + sender
                + ", queue_packets: "
                + queue,
            ScriptedAir.of(
                Splitter.on(' ').splitToStream(bursts).mapToLong(Long::parseLong).toArray()));
    assertThat(List.of(event.transmitted(), event.acknowledged(), event.crcErrors().getAsInt()))
        .as(name)
        .containsExactly(transmitted, acknowledged, crcErrors);
    assertThat(event.rxTimeout()).as(name).contains(isTimeout);
  }
}
