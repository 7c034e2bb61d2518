package dev.afh.distribution;

import static dev.afh.distribution.H4Socket.answer;
import static dev.afh.distribution.ScriptedController.RESET;
import static dev.afh.distribution.ScriptedController.connection;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** {@code afh proxy} between a test's own host and a scripted controller, over loopback. */
abstract class ProxyFixture {
  /** What the test's policy always wants. */
  static final String WANTED = "0-19";

  /** So many corrupt packets in one event make that policy throw, or hang. */
  static final int THROW = 7;

  static final int HANG = 9;

  private static final String MARKER = "04 FE 01 2A";

  /** By test class, as those run side by side and each removes its own. */
  private static final Map<Class<?>, Path> PLUGINS = new ConcurrentHashMap<>();

  @TempDir Path folder;
  final HastenedClock clock = new HastenedClock(20);
  ScriptedController controller;
  Afh.Running proxy;
  H4Socket host;

  @BeforeAll
  static void compilePolicy(@TempDir Path scratch, TestInfo test) throws IOException {
    Path plugins = scratch.resolve("plugins");
    PLUGINS.put(test.getTestClass().orElseThrow(), plugins);
    PluginJars.jar(
        plugins.resolve("p.jar"),
        PluginJars.compile(
            scratch,
            PluginJars.policy(
                "mine",
                """
                int corrupt = event.crcErrors().orElse(0);
                if (corrupt == %d) throw new IllegalStateException("on purpose");
                if (corrupt == %d) hang();
                return ChannelMap.parse("%s");
                """
                    .formatted(THROW, HANG, WANTED),
                "")));
  }

  @BeforeEach
  void openController() throws IOException {
    controller = new ScriptedController(clock);
  }

  @AfterEach
  void closeAll() throws IOException {
    if (proxy != null) {
      proxy.close();
    }
    if (host != null) {
      host.close();
    }
    controller.close();
  }

  /** Starts the proxy, and a host that resets the controller. */
  void start(Object... arguments) throws IOException {
    launchWithThePolicy(arguments);
    newHost();
  }

  void launchWithThePolicy(Object... arguments) {
    launch(
        "--plugins",
        PLUGINS.get(getClass()),
        "--policy",
        "mine",
        "--listen",
        0,
        List.of(arguments));
  }

  void launch(Object... arguments) {
    proxy =
        new Afh.Running(
            clock, "proxy", "--port", controller.port(), "--format", "json", List.of(arguments));
    proxy.awaitErr("listening on", 1);
  }

  int port() {
    return portOf(proxy);
  }

  static int portOf(Afh.Running proxy) {
    return Integer.parseInt(
        Pattern.compile("listening on \\S+:(\\d+)")
            .matcher(proxy.err())
            .results()
            .findFirst()
            .orElseThrow()
            .group(1));
  }

  void newHost() throws IOException {
    host = new H4Socket(port());
    reset();
  }

  void reset() throws IOException {
    succeeds(RESET, "");
    settle();
  }

  /** The host's next packet must be this command's answer. */
  void succeeds(int opcode, String parameters) throws IOException {
    assertThat(host.ask(opcode, parameters)).isEqualTo(answer(opcode, "00"));
  }

  /** The proxy's commands go before the host's, so all that are due have been answered by then. */
  void settle() throws IOException {
    succeeds(0x200C, "00 00");
  }

  /** A link as the central, to the peer whose number is the handle. */
  void connect(int handle) throws IOException {
    String event = controller.start(handle, connection(handle, handle, true, 0));
    assertThat(seen()).containsExactly(event);
  }

  /** What has reached the host of all that the controller has sent so far. */
  List<String> seen() throws IOException {
    controller.send(MARKER);
    List<String> packets = new ArrayList<>();
    for (String packet = host.next(); !packet.equals(MARKER); packet = host.next()) {
      packets.add(packet);
    }
    return packets;
  }

  /** Data still crosses in both directions, and nothing else reaches the host. */
  void assertApplicationRuns() throws IOException {
    String request = H4Socket.frame(4, "0A " + H4Socket.twoOctets(controller.received.size()));
    host.send(request);
    Afh.eventually(() -> controller.received.contains(request));
    String response = H4Socket.frame(4, "0B 2A");
    controller.send(response);
    assertThat(seen()).containsExactly(response);
    settle();
  }

  /** Ctrl-C, once the proxy has read all that the controller has sent. */
  Afh.Outcome stop() throws IOException {
    assertThat(seen()).isEmpty();
    return proxy.interrupt();
  }

  List<String> warnings() {
    return proxy.err().lines().filter(line -> line.startsWith("warning:")).toList();
  }
}
