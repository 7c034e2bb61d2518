package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.transport.SocketTransport;
import java.util.List;

/**
 * {@code afh emulate} on a free loopback port. A host that breaks one of its rules fails the test.
 */
final class Emulator implements AutoCloseable {
  static final String PEER = "C0:00:00:00:00:01";

  final WallClock clock;
  private final Afh.Running running;

  Emulator(Object... arguments) {
    this(WallClock.SYSTEM, arguments);
  }

  /** Its {@code --speed} multiplies that of the clock. */
  Emulator(WallClock clock, Object... arguments) {
    this.clock = clock;
    running = new Afh.Running(clock, "emulate", "--listen", 0, List.of(arguments));
    running.awaitErr("A virtual nRF52840", 1);
  }

  String port() {
    return running.out().strip().replace("listening on ", "");
  }

  int portNumber() {
    return SocketTransport.parse(port().replace("tcp:", "")).getPort();
  }

  /** The arguments of the {@code afh run} that it suggests. */
  List<String> suggestedRun() {
    return Splitter.on(' ')
        .splitToList(log().replaceFirst("(?s).*In another terminal: afh (.*?)\\R.*", "$1"));
  }

  String log() {
    return running.err();
  }

  @Override
  public void close() {
    assertThat(running.interrupt().succeeded().err())
        .doesNotContain("broke a rule", "invalid parameters");
  }
}
