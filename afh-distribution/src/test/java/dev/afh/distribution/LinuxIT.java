package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Unmodified Linux and BlueZ, attached by the units, through the proxy to the virtual board. */
class LinuxIT {
  private static final String SOCKET = "hci.sock";
  private static final String SNOOP = "board.btsnoop";
  private static final Duration ABSENCE = Duration.ofSeconds(10);
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

  /** It leaves out channels that are clean, which the policy would use. */
  private static final ChannelMap HOST_MAP = ChannelMap.range(0, 29);

  @TempDir Path folder;
  private LinuxGuest guest;
  private Emulator board;
  private PseudoTerminals cable;
  private Process proxy;

  /** One test, as a boot is slow. */
  @Test
  void blueZOutlivesTheBoardAndTheProxyAndGetsItsMaps() throws Exception {
    Path image = Prerequisites.linuxImage();
    Prerequisites.program("socat", "socat");
    Prerequisites.program("tshark", "tshark");
    guest = new LinuxGuest(image, folder, SOCKET);
    plugIn();
    startProxy();
    try {
      theScriptLeavesNothingBehind();
      guest.run("connect 1");
      assertThat(proxyLog()).doesNotContain("warning");

      comesBackAfterTheBoardWasAway();
      comesBackAfterTheProxyWasKilled();
      carriesGatt();
      appliesMapsWithinTheHosts();

      assertThat(proxyLog()).doesNotContain("warning", "error");
      assertThat(board.log()).doesNotContain("warning", "refused");
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(
          "%s%nThe guest:%n%s%nThe proxy:%n%s%nThe board:%n%s"
              .formatted(e.getMessage(), guest.console(), proxyLog(), board.log()),
          e);
    }
  }

  @AfterEach
  void stopAll() {
    if (guest != null) {
      guest.close();
    }
    if (proxy != null) {
      proxy.destroyForcibly().onExit().join();
    }
    if (cable != null) {
      cable.close();
    }
    if (board != null) {
      board.close();
    }
  }

  private void theScriptLeavesNothingBehind() throws IOException {
    guest.run("patiently is_powered && systemctl stop afh-attach && patiently is_gone");
    assertThat(guest.run("systemctl show --value -p Result afh-attach")).isEqualTo("success");
    guest.run("attach_and_signal KILL script");
    guest.run("attach_and_signal KILL child");
    guest.run("systemctl start afh-attach");
  }

  private void comesBackAfterTheBoardWasAway() throws Exception {
    int logged = guest.console().length();
    cable.close();
    board.close();
    assertThat(board.log()).doesNotContain("warning", "refused");
    guest.run("patiently is_gone");
    Thread.sleep(ABSENCE.toMillis());
    plugIn();
    guest.run("connect 1");
    assertThat(guest.console().substring(logged))
        .as("the tries while the board was away are not logged")
        .containsOnlyOnce("Scheduled restart")
        .containsOnlyOnce("waiting for the proxy");
  }

  /** The board keeps its link meanwhile. */
  private void comesBackAfterTheProxyWasKilled() throws Exception {
    proxy.destroyForcibly().waitFor();
    guest.run("patiently is_gone");
    Files.delete(folder.resolve(SNOOP));
    startProxy();
    guest.run("connect 1 2");
  }

  private void carriesGatt() throws IOException {
    for (int peer = 1; peer <= 2; peer++) {
      assertThat(guest.run("read_battery " + peer)).isEqualTo("ay 1 100");
      guest.run("echo_back " + peer + " 5" + peer);
    }
  }

  private void appliesMapsWithinTheHosts() throws Exception {
    awaitMaps(map -> !map.equals(ChannelMap.ALL) && !HOST_MAP.containsAll(map));
    guest.run("hci cmd 0x08 0x14 " + HEX.formatHex(HOST_MAP.toBytes()));
    // The proxy answers that itself, so LE Read Supported States marks the place in the capture.
    guest.run("hci cmd 0x08 0x1c");
    ChannelMap first = awaitMaps(HOST_MAP::containsAll);
    awaitMaps(map -> !map.equals(first) && !map.equals(HOST_MAP));

    // SIGTERM, as from systemd.
    proxy.destroy();
    assertThat(proxy.waitFor(1, TimeUnit.MINUTES)).isTrue();
    assertThat(proxy.exitValue()).isZero();
    Dissection commands =
        Dissection.of(folder.resolve(SNOOP), "bthci_cmd.opcode", "bthci_cmd.le_channel_map");
    assertThat(commands.values("bthci_cmd.opcode"))
        .as("extended scanning and connecting, and not the legacy commands")
        .contains("0x2041", "0x2042", "0x2043")
        .doesNotContain("0x200b", "0x200c", "0x200d");
    List<List<String>> frames = commands.frames();
    assertThat(
            frames.subList(frames.lastIndexOf(List.of("0x201c", "")), frames.size()).stream()
                .filter(frame -> frame.get(0).equals("0x2014"))
                .map(frame -> ChannelMap.fromBytes(HexFormat.of().parseHex(frame.get(1)))))
        .as("the later maps, of which the last restores the host's")
        .hasSizeGreaterThan(1)
        .allMatch(HOST_MAP::containsAll)
        .endsWith(HOST_MAP);
  }

  /** Asks the board, through the guest, until both links have such a map. Returns the first's. */
  private ChannelMap awaitMaps(Predicate<ChannelMap> condition) {
    return Awaitility.await()
        .atMost(Duration.ofMinutes(2))
        .until(this::maps, maps -> maps.stream().allMatch(condition))
        .get(0);
  }

  private List<ChannelMap> maps() throws IOException {
    List<String> answers = guest.run("maps").lines().map(String::strip).toList();
    assertThat(answers).hasSize(2).allMatch(answer -> answer.matches(".. 15 20 00( ..){7}"));
    return answers.stream()
        .map(answer -> ChannelMap.fromBytes(Arrays.copyOfRange(HEX.parseHex(answer), 6, 11)))
        .toList();
  }

  private void plugIn() throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("moving.yaml"),
            "interferers: [{type: wifi, hop_every: 3s, hop_channels: [1, 6], loss: 0.35}]");
    board = new Emulator("--scenario", scenario, "--peripherals", 2);
    cable = new PseudoTerminals(folder, board);
  }

  private void startProxy() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
                Afh.words(
                    List.of(Afh.LAUNCHER, "proxy", "--port", cable.device),
                    List.of("--listen", "unix:" + SOCKET, "--snoop", SNOOP)))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("proxy.log").toFile());
    builder.environment().put("AFH_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    proxy = builder.start();
    Afh.eventually(() -> proxyLog().contains("listening on"));
  }

  private String proxyLog() throws IOException {
    return Files.readString(folder.resolve("proxy.log"));
  }
}
