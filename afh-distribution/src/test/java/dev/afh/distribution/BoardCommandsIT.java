package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What stock hosts send, as literal bytes through the proxy to the virtual board, and as Wireshark
 * reads it.
 */
class BoardCommandsIT {
  /** The unclaimed commands of Linux, NimBLE, BTstack and Zephyr, and their flow control. */
  private static final String START =
      """
      0C03
      0C01 FF FF FF FF FF FF FF 3F
      2001 FF FF 0F 00 00 00 00 00
      2005 01 02 03 04 05 C6
      0C14
      FC01
      FC02
      0C31 01
      0C33 1B 00 00 02 00 00 00
      2018
      2017 %1$s %1$s
      202D 01
      202A
      2029
      202E 84 03
      2027 00 00 00 00 00 00 00 %1$s %1$s
      204E 00 00 00 00 00 00 00 01
      203A
      203B
      2036 00 10 00 00 08 00 00 08 00 07 01 00 00 00 00 00 00 00 00 7F 01 00 01 00 00
      2035 00 01 02 03 04 05 C6
      2037 00 03 01 00
      2038 00 03 01 00
      2039 00 00
      203D
      2041 01 00 05 01 60 00 30 00 01 60 00 30 00
      2042 01 01 0A 00 00 00
      """
          .formatted("AB ".repeat(16).strip());

  private static final String CONNECT =
      "2043 00 01 01 01 00 00 00 00 C0 01 60 00 30 00 18 00 28 00 00 00 90 01 00 00 00 00";

  /** Each field of an event, with all its values in the capture. */
  private static final Map<String, List<String>> FIELDS =
      Map.of(
          "bthci_evt.le_ext_advts_event_type", List.of("0x0013", "0x001b"),
          "bthci_evt.primary_phy", List.of("0x01", "0x01"),
          "btcommon.eir_ad.entry.device_name", List.of("afh peripheral 1"),
          "bthci_evt.rssi", List.of("-45", "-45", "-45"),
          "bthci_evt.le_con_interval", List.of("40"),
          "bthci_evt.le_features.channel_selection_algorithm_2", List.of("1"),
          "bthci_evt.transmit_power_level", List.of("0", "0"));

  @TempDir Path folder;

  @Test
  void theBoardRefusesNoneAndWiresharkReadsItsAnswers() throws Exception {
    Path file = folder.resolve("c.btsnoop");
    try (Emulator board = new Emulator();
        Afh.Running proxy =
            new Afh.Running("proxy", "--port", board.port(), "--listen", 0, "--snoop", file)) {
      proxy.awaitErr("listening on", 1);
      try (H4Socket host = new H4Socket(ProxyFixture.portOf(proxy))) {
        for (String command : START.lines().toList()) {
          send(host, command, "04 0E.*");
        }
        await(host, "04 3E 01 11");
        send(host, CONNECT, "02 01 20.*");
        host.send(H4Socket.command(0x0C35, "01 01 00 01 00"));
        send(host, "2016 01 00", "04 3E 0C 04 00 01 00.*");
        send(host, "041D 01 00", "04 0C 08 00 01 00 0E 59 00 01 AF");
        send(host, "1405 01 00", "04 0E.*");
        send(host, "0C2D 01 00 00", "04 0E.*");
        send(host, "2022 01 00 FB 00 48 08", H4Socket.answer(0x2022, "00 01 00"));
        send(host, "0406 01 00 13", "04 05.*");
      }
      assertThat(proxy.interrupt().err() + board.log()).doesNotContain("warning", "refused");
    }
    Dissection capture =
        Dissection.of(
            file,
            Stream.concat(
                    Stream.of(Dissection.MALFORMED, "bthci_evt.status"), FIELDS.keySet().stream())
                .toArray(String[]::new));
    assertThat(capture.values(Dissection.MALFORMED)).isEmpty();
    assertThat(capture.values("bthci_evt.status")).containsOnly("0x00");
    FIELDS.forEach(
        (field, values) -> assertThat(capture.values(field)).as(field).isEqualTo(values));
  }

  /** A command is its opcode and its parameters. */
  private static void send(H4Socket host, String command, String awaited) throws IOException {
    host.send(
        H4Socket.command(
            Integer.parseInt(command.substring(0, 4), 16), command.substring(4).strip()));
    await(host, awaited);
  }

  private static void await(H4Socket host, String pattern) throws IOException {
    String packet;
    do {
      packet = host.next();
    } while (!packet.matches(pattern));
  }
}
