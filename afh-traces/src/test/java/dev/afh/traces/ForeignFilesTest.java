package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.firmware.hci.Bytes;
import dev.afh.io.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ForeignFilesTest {
  @TempDir Path folder;

  private static Arguments text(String content, String message) {
    return Arguments.of(message, content.getBytes(UTF_8));
  }

  private static Arguments binary(String start, String message) {
    byte[] rest = new byte[2000];
    new Random(1).nextBytes(rest);
    return Arguments.of(message, new Bytes().hex(start).octets(rest).toArray());
  }

  private static Arguments packetLogger(ByteOrder order) {
    ByteBuffer file = ByteBuffer.allocate(16 * 5).order(order);
    while (file.hasRemaining()) {
      file.putInt(12).putInt(1_700_000_000).putInt(5).put(new Bytes().hex("00 03 0C 00").toArray());
    }
    return Arguments.of("PacketLogger, which shows neither", file.array());
  }

  static Stream<Arguments> files() {
    return Stream.of(
        packetLogger(ByteOrder.BIG_ENDIAN),
        packetLogger(ByteOrder.LITTLE_ENDIAN),
        text(
            "\"No.\",\"Time\",\"Source\",\"Channel\",\"Info\"\n\"1\",\"0.0\",\"Master\",\"5\",\"Empty PDU\"\n",
            "Wireshark's CSV export; give afh the capture itself"),
        text("No.;Time;Source;Info\n1;0,0;Master;Empty PDU\n", "Wireshark's CSV export"),
        text("No.,Time,Source,Channel,Event,CRC OK,Info\n1,0,a,4,1,1,PDU\n", "Wireshark's CSV"),
        text("\"Time\",\"Protocol\",\"Info\"\n\"0\",\"LE LL\",\"PDU\"\n", "Wireshark's CSV"),
        text("0000  04 35 00 03 a9 e3 02 0a 01 26   .5.......&\n", "Wireshark's hex dump"),
        text("[\n  {\n    \"channel\": 4,\n", "save its events as CSV"),
        text("frame.number\tnordic_ble.channel\tnordic_ble.crcok\n1\t5\t1\n", "Wireshark's CSV"),
        text("[\n  {\n    \"_index\": \"packets-2024-01-01\",\n", "Wireshark's JSON export"),
        text("{\"index\":{\"_index\":\"packets-2024-01-01\"}}\n", "Wireshark's JSON export"),
        text("<?xml version=\"1.0\"?>\n<pdml version=\"0\">\n", "Wireshark's text or XML"),
        text("Frame 1: 26 bytes on wire (208 bits)\n", "Wireshark's text or XML"),
        text(
            "    1   0.000000 Master \u2192 Slave LE LL 26 Empty PDU\n", "Wireshark's text or XML"),
        text("Bluetooth monitor ver 5.66\n", "btmon -w"),
        text("=====\n== dumpstate: 2024-01-01 10:00:00\n", "Android bug report"),
        text("systime=1700000000 freq=2402 addr=8e89bed6 delta_t=1.0 ms\n", "ubertooth-btle"),
        text("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        text("\n<!DOCTYPE html>\n", "web page"),
        binary("37 7A BC AF 27 1C", "unpack it"),
        binary("50 4B 03 04", "zip archive"),
        binary("38 42 50 53", "picture"),
        binary("68 69 0A", "is binary"),
        Arguments.of(
            "such as a phone's, shows neither channels nor lost packets",
            SyntheticCapture.btsnoop(false, List.of("04 05 04 00 02 00 08"))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  void aKnownFileIsNamedWithTheNextStep(String message, byte[] content) {
    for (String layout : new String[] {null, "evt {event} ch {channel} ok {acked}"}) {
      assertThatThrownBy(() -> TraceFiles.read(folder, content, layout, TraceFiles.NO_WARNINGS))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(message)
          .message()
          .matches("[ -~]+");
    }
  }

  @Test
  void noiseAtTheStartOfALogIsNotQuoted() {
    byte[] log =
        new Bytes().hex("00 FF 01 0A").octets("booting up\n".repeat(9).getBytes(UTF_8)).toArray();
    assertThatThrownBy(() -> TraceFiles.read(folder, log, null, TraceFiles.NO_WARNINGS))
        .hasMessageContaining("it begins 'booting up'");
  }
}
