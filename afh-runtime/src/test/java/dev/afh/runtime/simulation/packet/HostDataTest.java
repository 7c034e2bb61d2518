package dev.afh.runtime.simulation.packet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ConnectionEvent;
import dev.afh.link.HostData;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.simulation.LinkModel;
import dev.afh.runtime.simulation.SteppedLink;
import dev.afh.runtime.simulation.model.OnePacketLink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hosts' packets of 27 bytes. At 1M, one takes 296 µs, and an empty one 80 µs. */
class HostDataTest {
  private static final class Packets implements HostData {
    private int left;
    private int delivered;

    Packets(int count) {
      left = count;
    }

    @Override
    public int size() {
      return left;
    }

    @Override
    public int nextBytes() {
      return 27;
    }

    @Override
    public void deliver() {
      delivered++;
    }

    @Override
    public void acknowledge() {
      left--;
    }
  }

  private static ConnectionEvent nextEvent(LinkModel link, HostData central, HostData peripheral) {
    link.carry(central, peripheral);
    return new SteppedLink<>(link).nextEvent();
  }

  private static LinkModel link(String keys, long... bursts) {
    return new PacketLink(Fixtures.link("{" + keys + "}"), ScriptedAir.of(bursts), 1);
  }

  /** 20 ms hold 29 exchanges of 676 µs, or 22 of 892 µs. */
  @ParameterizedTest
  @CsvSource({
    "model: packet, 99, 0, 29, 0",
    "model: packet, 0, 99, 0, 29",
    "model: packet, 99, 99, 22, 22",
    "model: packet, 3, 1, 3, 1",
    "event_length: 2ms, 0, 99, 0, 2",
    "'payload_bytes: 251, send_every: 0s', 20, 0, 20, 0"
  })
  void anEventCarriesWhatFits(String keys, int up, int down, int arrivedUp, int arrivedDown) {
    Packets central = new Packets(up);
    Packets peripheral = new Packets(down);
    nextEvent(link(keys), central, peripheral);
    assertThat(central.delivered).isEqualTo(arrivedUp);
    assertThat(peripheral.delivered).isEqualTo(arrivedDown);
  }

  @Test
  void aPacketWhoseAcknowledgementIsLostArrivesOnce() {
    LinkModel link = link("model: packet", 400, 600);
    Packets central = new Packets(1);
    nextEvent(link, central, new Packets(0));
    assertThat(central.size()).isEqualTo(1);
    nextEvent(link, central, new Packets(0));
    assertThat(central.size()).isZero();
    assertThat(central.delivered).isEqualTo(1);
  }

  @Test
  void theOnePacketModelCarriesOneEachWay() {
    Packets central = new Packets(5);
    Packets peripheral = new Packets(5);
    nextEvent(new OnePacketLink(Fixtures.link("{}"), ScriptedAir.of(), 1), central, peripheral);
    assertThat(central.size()).isEqualTo(4);
    assertThat(peripheral.delivered).isEqualTo(1);
  }
}
