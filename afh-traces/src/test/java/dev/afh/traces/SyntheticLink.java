package dev.afh.traces;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Bytes;
import dev.afh.link.ChannelSelection;
import dev.afh.traces.SyntheticCapture.Sent;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;

/**
 * Puts a link's exchanges on the air, as a perfect sniffer sees them. Unless changed, the link runs
 * at 30 ms on all channels, with a supervision timeout of 720 ms.
 */
public final class SyntheticLink {
  private static final int INTERVAL_IN_REQUEST = 28;
  private static final int MAP_IN_REQUEST = 34;

  public final SyntheticCapture capture = new SyntheticCapture(SyntheticCapture.ACCESS_ADDRESS, 0);

  /** The LL Control PDUs that the central sends, in hex, by event. */
  final Map<Integer, String> control = new HashMap<>();

  /** From an event to the next. */
  IntToLongFunction intervalMicros = event -> 30_000;

  int payloadBytes;

  private ChannelSelection algorithm = new ChannelSelection.Algorithm1(9);
  private ChannelMap map = ChannelMap.ALL;

  SyntheticLink withAlgorithm2() {
    request()[4] |= 0x20;
    algorithm = ChannelSelection.Algorithm2.forAccessAddress(SyntheticCapture.ACCESS_ADDRESS);
    return this;
  }

  SyntheticLink withMap(ChannelMap newMap) {
    map = newMap;
    System.arraycopy(map.toBytes(), 0, request(), MAP_IN_REQUEST, 5);
    return this;
  }

  SyntheticLink withInterval(int units) {
    request()[INTERVAL_IN_REQUEST] = (byte) units;
    intervalMicros = event -> 1250L * units;
    return this;
  }

  int channel(int event) {
    return algorithm.channel(event, map, map.channels());
  }

  /**
   * Adds events, each with a letter for every try: A is acknowledged, N is answered without an
   * acknowledgement, and T is not answered.
   */
  public SyntheticLink exchanges(int events, IntFunction<String> tries) {
    long anchor = 7000;
    int sequence = 0;
    for (int event = 0; event < events; event++) {
      long micros = anchor;
      for (char outcome : tries.apply(event).toCharArray()) {
        boolean isControl = control.containsKey(event);
        Bytes payload =
            isControl
                ? new Bytes().hex(control.get(event))
                : new Bytes().octets(new byte[payloadBytes]);
        micros = send(micros, event, true, (isControl ? 3 : 1) | sequence * 0b1100, payload);
        sequence = outcome == 'A' ? 1 - sequence : sequence;
        if (outcome != 'T') {
          micros = send(micros, event, false, 1 | (1 - sequence) << 3 | sequence << 2, new Bytes());
        }
      }
      anchor += intervalMicros.applyAsLong(event);
    }
    return this;
  }

  /** The packet as a sniffer has it that got its sequence number wrong. */
  static Sent garbled(Sent sent) {
    byte[] bytes = sent.bytes().clone();
    bytes[4] ^= 0x08;
    return new Sent(
        sent.micros(), sent.event(), sent.channel(), sent.isFromCentral(), false, bytes);
  }

  private byte[] request() {
    return capture.packets.get(0).bytes();
  }

  /** Returns when the next packet can start. */
  private long send(long micros, int event, boolean isFromCentral, int header, Bytes payload) {
    byte[] bytes = SyntheticCapture.pdu(SyntheticCapture.ACCESS_ADDRESS, header, payload);
    capture.packets.add(new Sent(micros, event, channel(event), isFromCentral, true, bytes));
    return micros + 8L * (bytes.length + 1) + 150;
  }
}
