package dev.afh.distribution;

import static dev.afh.distribution.H4Socket.HEX;
import static dev.afh.distribution.H4Socket.answer;
import static dev.afh.distribution.H4Socket.packet;
import static dev.afh.distribution.H4Socket.twoOctets;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A controller on a loopback port that accepts every command, and sends what a test tells it to. It
 * can do what the virtual board cannot, such as subrating and breaking the rules.
 */
final class ScriptedController implements AutoCloseable {
  static final int RESET = 0x0C03;
  static final int VERSION = 0x1001;
  static final int CLASSIFY = 0x2014;
  static final int REPORTS = 0xFD04;

  /** Nordic's, with the virtual board's mark, so that link time paces the maps. */
  static final String VIRTUAL = "00 0D 01 AF 0D 59 00 01 AF";

  static final String NORDIC = "00 0D 00 10 0D 59 00 00 10";

  final Collection<String> received = new ConcurrentLinkedQueue<>();

  /** When each classification came, by the proxy's clock. */
  final List<Long> mapNanos = new CopyOnWriteArrayList<>();

  /** What to send for an opcode in place of a plain success; empty for nothing. */
  final Map<Integer, String> answers = new ConcurrentHashMap<>();

  /** While a test holds it, the controller takes no packets. */
  final Lock reading = new ReentrantLock();

  volatile ChannelMap map = ChannelMap.ALL;
  volatile boolean isReporting;

  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final Map<Integer, Integer> counters = new HashMap<>();
  private final WallClock clock;
  private final Object writing = new Object();
  private volatile H4Socket wire;

  ScriptedController(WallClock clock) throws IOException {
    this.clock = clock;
    answers.put(VERSION, answer(VERSION, VIRTUAL));
    answers.put(0x0C35, "");
    Threads.start("scripted controller", this::serve);
  }

  /** LE Connection Complete at 20 ms, with the peer {@code C0:00:00:00:xx:xx}. */
  static String connection(int handle, int peer, boolean isCentral, int latency) {
    return packet(
        "04 3E",
        "01 00 %s %s 01 %s 00 00 00 C0 10 00 %s 90 01 00"
            .formatted(
                twoOctets(handle), isCentral ? "00" : "01", twoOctets(peer), twoOctets(latency)));
  }

  static String disconnection(int handle, int reason) {
    return "04 05 04 00 %s %02X".formatted(twoOctets(handle), reason);
  }

  static String octets(String channels) {
    return HEX.formatHex(ChannelMap.parse(channels).toBytes());
  }

  String port() {
    return "tcp:127.0.0.1:" + server.getLocalPort();
  }

  void send(String... packets) {
    uninterrupted(() -> wire.send(packets));
  }

  void send(byte[] bytes) {
    wire.send(bytes);
  }

  /** Lets no answer come between the pieces that the work sends. */
  void uninterrupted(Runnable work) {
    synchronized (writing) {
      work.run();
    }
  }

  /** Starts a link's event counter again, and returns the event that was given. */
  String start(int handle, String connection) {
    counters.remove(handle);
    send(connection);
    return connection;
  }

  /** Reports the event so many after a link's last. With no packet at all, it timed out. */
  String report(int handle, int step, int intact, int corrupt) {
    int counter = counters.merge(handle, 0, (last, unused) -> last + step);
    int[] channels = map.channels();
    String report =
        "04 FF 0D 80 %s %s %02X %s %s 00 00 %02X"
            .formatted(
                twoOctets(handle),
                twoOctets(counter),
                channels[counter % channels.length],
                twoOctets(intact),
                twoOctets(corrupt),
                intact + corrupt == 0 ? 1 : 0);
    send(report);
    return report;
  }

  void reportClean(int handle, int events) {
    for (int event = 0; event < events; event++) {
      report(handle, 1, 1, 0);
    }
  }

  /** Keeps links going until something holds. */
  void reportUntil(Callable<Boolean> condition, int... handles) {
    Afh.eventually(
        () -> {
          for (int handle : handles) {
            reportClean(handle, 10);
          }
          return condition.call();
        });
  }

  /** Goes on past the instant of that map and the second after it. */
  void reportUntilMap(String channels, int... handles) {
    reportUntil(() -> map.equals(ChannelMap.parse(channels)), handles);
    for (int handle : handles) {
      reportClean(handle, 60);
    }
  }

  /** The parameters of each command with this opcode. */
  List<String> commands(int opcode) {
    return received.stream()
        .filter(hex -> hex.startsWith("01 " + twoOctets(opcode)))
        .map(hex -> hex.substring("01 00 00 00".length()).strip())
        .toList();
  }

  /** As pulling the plug and putting it back. */
  void powerCycle() throws IOException {
    map = ChannelMap.ALL;
    isReporting = false;
    wire.close();
  }

  @Override
  public void close() throws IOException {
    server.close();
    if (wire != null) {
      wire.close();
    }
  }

  private void serve() {
    while (!server.isClosed()) {
      try (H4Socket accepted = new H4Socket(server.accept())) {
        wire = accepted;
        while (true) {
          take(accepted.next());
        }
      } catch (IOException | UncheckedIOException gone) {
        // The proxy may come back.
      }
    }
  }

  private void take(String packet) {
    reading.lock();
    try {
      received.add(packet);
      if (packet.startsWith("01")) {
        carryOut(packet);
      }
    } finally {
      reading.unlock();
    }
  }

  private void carryOut(String command) {
    byte[] bytes = HEX.parseHex(command);
    int opcode = (bytes[1] & 0xFF) | (bytes[2] & 0xFF) << 8;
    String scripted = answers.get(opcode);
    // A test that sees the new state may send at once, and that must come after the answer.
    synchronized (writing) {
      if (scripted == null && opcode == RESET) {
        map = ChannelMap.ALL;
        isReporting = false;
      } else if (scripted == null && opcode == REPORTS) {
        isReporting = bytes[4] != 0;
      } else if (scripted == null && opcode == CLASSIFY) {
        mapNanos.add(clock.nanos());
        map = ChannelMap.fromBytes(HEX.parseHex(command.substring("01 14 20 05 ".length())));
      }
      send(scripted == null ? answer(opcode, "00") : scripted);
    }
  }
}
