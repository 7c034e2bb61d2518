package dev.afh.firmware.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.L2cap;
import dev.afh.firmware.hci.Packet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataChannelTest {
  private final List<String> sent = new ArrayList<>();
  private final List<String> refusals = new ArrayList<>();
  private final AtomicLong dropped = new AtomicLong();
  private final DataChannel channel =
      new DataChannel(packet -> sent.add(packet.toString()), 2, dropped);

  private void receive(int handle, int boundary, String hex) {
    channel.receive(Packet.aclData(handle, boundary, new Bytes().hex(hex).toArray()));
  }

  @ParameterizedTest
  @CsvSource({
    "5, 12 07 08 00 18 00 28 00 00 00 2A 00, 13 07 02 00 01 00",
    "5, 14 07 0A 00 80 00 40 00 17 00 17 00 01 00, 15 07 0A 00 00 00 00 00 00 00 00 00 02 00",
    "5, 06 07 04 00 40 00 40 00, 01 07 02 00 00 00",
    "5, 01 07 02 00 00 00,",
    "5, 13 07 02 00 00 00,",
    "4, 02 F7 00, 03 17 00",
    "4, 10 34 12 FF FF 00 28, 01 10 34 12 0A",
    "4, 04 01 00 FF FF, 01 04 01 00 0A",
    "4, 0A 03 00, 01 0A 00 00 06",
    "4, 1D 08 00 01, 1E",
    "4, 1B 08 00 01,",
    "4, 23 08 00 01 00 01,",
    "4, 52 08 00 01,",
    "4, 03 17 00,",
    "4, 1E,",
    "4, 10,",
    "6, 0B 01, 05 05",
    "6, 05 08,",
    "64, 01 02,"
  })
  void answersWhatPeripheralsAsk(int l2capChannel, String request, String reply) {
    Optional<L2cap> answer =
        PeerRequests.answer(new L2cap(l2capChannel, new Bytes().hex(request)), refusals::add);
    assertThat(answer.map(L2cap::toBytes).orElse(null))
        .isEqualTo(
            reply == null ? null : new L2cap(l2capChannel, new Bytes().hex(reply)).toBytes());
  }

  @Test
  void putsFragmentsTogetherEvenWithinTheHeader() {
    channel.open(1, refusals::add);
    receive(1, Packet.CONTINUATION, "03 00 04 00 02 F7 00");
    receive(1, Packet.FIRST_FROM_CONTROLLER, "0C 00 05");
    receive(1, Packet.CONTINUATION, "00 12 07 08 00 18 00");
    receive(1, Packet.CONTINUATION, "28 00 04 00 2A 00");
    assertThat(sent).containsExactly("02 01 00 0A 00 06 00 05 00 13 07 02 00 01 00");
    assertThat(refusals).containsExactly("an interval of 30ms to 50ms with latency 4");
  }

  @Test
  void countsTheRepliesForWhichNeitherTheBuffersNorTheQueueHaveRoom() {
    channel.open(1, refusals::add);
    for (int request = 0; request < 2 + 256 + 3; request++) {
      receive(1, Packet.FIRST_FROM_CONTROLLER, "03 00 04 00 02 F7 00");
    }

    assertThat(dropped).hasValue(3);
  }

  @Test
  void holdsNoMorePacketsInFlightThanTheControllerHasBuffers() {
    for (int handle = 1; handle <= 4; handle++) {
      channel.open(handle, refusals::add);
      receive(handle, Packet.FIRST_FROM_CONTROLLER, "03 00 04 00 02 F7 00");
    }
    assertThat(sent).hasSize(2);
    channel.complete(1, 1);
    assertThat(sent).hasSize(3);
    channel.close(2);
    assertThat(sent).hasSize(4);
  }
}
