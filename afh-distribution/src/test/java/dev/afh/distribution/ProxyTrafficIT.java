package dev.afh.distribution;

import static dev.afh.distribution.H4Socket.HEX;
import static dev.afh.distribution.H4Socket.answer;
import static dev.afh.distribution.H4Socket.command;
import static dev.afh.distribution.H4Socket.frame;
import static dev.afh.distribution.H4Socket.packet;
import static dev.afh.distribution.H4Socket.twoOctets;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.firmware.Threads;
import dev.afh.firmware.snoop.Btsnoop;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The application's bytes: all of them cross, and its keys stay out of the capture. */
class ProxyTrafficIT extends ProxyFixture {
  private static final String KEY = "A5 ".repeat(16).strip();
  private static final String ADDRESS = "01 00 00 00 00 C0 ";

  /** Far more than the sockets' own buffers hold. */
  private static final int MAX_BULK_PACKETS = 2000;

  private static String noise(Random random, int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return HEX.formatHex(bytes);
  }

  private static int length(Random random, int most) {
    return switch (random.nextInt(100)) {
      case 0 -> most;
      case 1, 2, 3 -> 0;
      default -> random.nextInt(256);
    };
  }

  private static String data(Random random) {
    int type = List.of(2, 2, 3, 5).get(random.nextInt(4));
    String start = "%02X %s".formatted(type, noise(random, 2));
    if (type == 3) {
      return packet(start, noise(random, length(random, 255)));
    }
    int length = length(random, type == 2 ? 0xFFFF : 0x3FFF);
    return String.join(" ", start, twoOctets(length), noise(random, length)).strip();
  }

  /** Any event but an answer, a report, or the end of the test's link. */
  private static String event(Random random) {
    int code = random.nextBoolean() ? 0x3E : random.nextInt(0x10, 0xFE);
    return packet("04 %02X".formatted(code), noise(random, length(random, 255)));
  }

  private static CompletableFuture<Void> inBackground(Runnable work) {
    return CompletableFuture.runAsync(work, task -> Threads.start("sender", task));
  }

  private static void sendInPieces(List<String> packets, Random random, Consumer<byte[]> wire) {
    byte[] bytes = HEX.parseHex(String.join(" ", packets));
    for (int start = 0, end; start < bytes.length; start = end) {
      end = Math.min(bytes.length, start + 1 + random.nextInt(random.nextInt(4) == 0 ? 900 : 9));
      wire.accept(Arrays.copyOfRange(bytes, start, end));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void randomTrafficInRandomPiecesComesOutByteForByte(long seed) throws IOException {
    start("--snoop", folder.resolve("c.btsnoop"));
    connect(1);
    Random random = new Random(seed);
    List<String> down = new ArrayList<>();
    List<String> answers = new ArrayList<>();
    for (int count = 0; count < 1000; count++) {
      if (random.nextInt(3) == 0) {
        int opcode = random.nextInt(0x2016, 0xFC00);
        down.add(command(opcode, noise(random, length(random, 255))));
        answers.add(answer(opcode, "00"));
      } else {
        down.add(data(random));
      }
    }
    List<String> up =
        Stream.generate(() -> random.nextBoolean() ? data(random) : event(random))
            .limit(1000)
            .toList();
    controller.received.clear();
    CompletableFuture<Void> sentDown =
        inBackground(() -> sendInPieces(down, new Random(seed), host::send));
    CompletableFuture<Void> sentUp =
        inBackground(
            () -> {
              for (int first = 0; first < up.size(); first += 5) {
                List<String> some = up.subList(first, first + 5);
                controller.uninterrupted(() -> sendInPieces(some, random, controller::send));
                controller.reportClean(1, 3);
              }
            });

    List<String> seen = new ArrayList<>();
    while (seen.size() < up.size() + answers.size()) {
      seen.add(host.next());
    }
    CompletableFuture.allOf(sentDown, sentUp).join();
    controller.reportUntilMap(WANTED, 1);
    assertThat(seen()).isEmpty();
    settle();
    assertThat(seen.stream().filter(hex -> hex.startsWith("04 0E"))).isEqualTo(answers);
    assertThat(seen.stream().filter(hex -> !hex.startsWith("04 0E"))).isEqualTo(up);
    assertThat(controller.received.stream().filter(hex -> !hex.matches("01 (14|0C) 20 .*")))
        .isEqualTo(down);
  }

  private static byte[] bulk(int number) {
    byte[] packet = new byte[5 + 0xFFFF];
    Arrays.fill(packet, (byte) number);
    System.arraycopy(HEX.parseHex("02 01 20 FF FF " + twoOctets(number)), 0, packet, 0, 7);
    return packet;
  }

  /** Sends until the wire takes no more, and returns how many packets come once it does again. */
  private static int fill(Consumer<byte[]> wire) {
    AtomicInteger begun = new AtomicInteger();
    AtomicInteger limit = new AtomicInteger(MAX_BULK_PACKETS);
    Thread sender =
        Threads.start(
            "sender",
            () -> {
              while (begun.get() < limit.get()) {
                wire.accept(bulk(begun.getAndIncrement()));
              }
            });
    for (int last = 0; last == 0 || last != begun.get(); ) {
      last = begun.get();
      assertThat(Threads.join(sender, Duration.ofMillis(300))).as("took everything").isFalse();
    }
    limit.set(Math.min(MAX_BULK_PACKETS, begun.get() + 50));
    return limit.get();
  }

  @Test
  void aSlowHostSlowsTheControllerAndLosesNothing() throws IOException {
    start();
    int count = fill(controller::send);
    for (int number = 0; number < count; number++) {
      assertThat(HEX.parseHex(host.next())).isEqualTo(bulk(number));
    }
    stop().succeeded();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aSlowControllerSlowsTheHostAndLosesNothing() throws IOException {
    start();
    controller.received.clear();
    int count;
    controller.reading.lock();
    try {
      count = fill(host::send);
    } finally {
      controller.reading.unlock();
    }
    Afh.eventually(() -> controller.received.size() == count);
    int number = 0;
    for (String packet : controller.received) {
      assertThat(HEX.parseHex(packet)).isEqualTo(bulk(number++));
    }
    stop().succeeded();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void keysCrossUnchangedAndNeverReachTheCapture() throws Exception {
    Path capture = folder.resolve("c.btsnoop");
    start("--snoop", capture);
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    String big = "00 00 01 10 27 00 28 00 0A 00 02 02 00 00 01 ";
    Map<Integer, String> commands =
        Map.of(
            0x040B, ADDRESS + KEY,
            0x2017, KEY + " " + KEY,
            0x2019, "01 00 " + KEY.substring(0, 30) + KEY,
            0x201A, "01 00 " + KEY,
            0x2027, "01 " + ADDRESS + KEY + " " + KEY,
            0x2068, big + KEY,
            0x206B, "00 01 00 01 " + KEY + " 00 64 00 01 01",
            0xFC7F, KEY);
    controller.answers.put(0x040B, answer(0x040B, "00 " + ADDRESS.strip()));
    controller.answers.put(0x2017, answer(0x2017, "00 " + KEY));
    controller.answers.put(0x201A, answer(0x201A, "00 01 00"));
    controller.answers.put(0xFC7F, answer(0xFC7F, "00 " + KEY));
    for (Map.Entry<Integer, String> entry : commands.entrySet()) {
      int opcode = entry.getKey();
      assertThat(host.ask(opcode, entry.getValue()))
          .isEqualTo(controller.answers.getOrDefault(opcode, answer(opcode, "00")));
    }
    // Encryption Information in two fragments, with the other direction's frames between them.
    String head = "02 01 20 06 00 11 00 06 00 06 A5";
    String tail = "02 01 10 0F 00 " + KEY.substring(3);
    host.send(head);
    Afh.eventually(() -> controller.received.contains(head));
    String[] events = {
      frame(6, "08 " + KEY),
      frame(4, "1B 03 00 2A"),
      packet("04 3E", "09 00 " + KEY + " " + KEY),
      packet("04 3E", "05 01 00 " + KEY.substring(18)),
      packet("04 18", ADDRESS + KEY + " 05"),
      packet("04 FF", "42 " + KEY)
    };
    controller.send(events);
    assertThat(seen()).containsExactly(events);
    host.send(tail);
    settle();
    stop().succeeded();

    commands.forEach(
        (opcode, parameters) ->
            assertThat(controller.commands(opcode)).containsExactly(parameters));
    assertThat(controller.received).contains(tail);
    assertThat(HEX.formatHex(Files.readAllBytes(capture))).doesNotContain("A5 A5 A5");
    Dissection read =
        Dissection.of(
            capture,
            Dissection.MALFORMED,
            "bthci_cmd.opcode",
            "bthci_cmd.le_long_term_key",
            "btatt.value");
    assertThat(read.values(Dissection.MALFORMED)).isEmpty();
    assertThat(read.where("bthci_cmd.opcode", "0x2019").values("bthci_cmd.le_long_term_key"))
        .containsExactly("00".repeat(16));
    assertThat(read.values("btatt.value")).containsExactly("2a");
  }

  @Test
  void wiresharkFindsNothingMalformedOnEitherSide() throws Exception {
    Path controllers = folder.resolve("controller.btsnoop");
    start("--snoop", controllers);
    ByteBuffer records = ByteBuffer.allocate(4096).put(Btsnoop.header());
    host.tap =
        (hex, isReceived) -> {
          byte[] bytes = HEX.parseHex(hex);
          records.putInt(bytes.length).putInt(bytes.length).putInt(isReceived ? 1 : 0).putInt(0);
          records.putLong(Btsnoop.EPOCH_MICROS).put(bytes);
        };
    succeeds(0x0C01, "00 00 00 00 00 00 00 20");
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    succeeds(ScriptedController.REPORTS, "00");
    succeeds(ScriptedController.CLASSIFY, ScriptedController.octets("8-36"));
    controller.reportUntilMap("8-19", 1);
    assertApplicationRuns();
    stop().succeeded();
    Path hosts =
        Files.write(
            folder.resolve("host.btsnoop"), Arrays.copyOf(records.array(), records.position()));

    Dissection hostSide =
        Dissection.of(
            hosts, Dissection.MALFORMED, "btatt.opcode", "bthci_evt.opcode", "bthci_evt.status");
    Dissection controllerSide =
        Dissection.of(
            controllers, Dissection.MALFORMED, "btatt.opcode", "bthci_cmd.le_channel_map");
    for (Dissection side : List.of(hostSide, controllerSide)) {
      assertThat(side.values(Dissection.MALFORMED)).isEmpty();
      assertThat(side.values("btatt.opcode")).containsExactly("0x0a", "0x0b");
    }
    assertThat(hostSide.where("bthci_evt.opcode", "0x2014").values("bthci_evt.status"))
        .containsExactly("0x00");
    assertThat(controllerSide.values("bthci_cmd.le_channel_map"))
        .containsExactly("ffff0f0000", "00ff0f0000", "00ffffff1f");
    JsonNode info = Afh.run("trace", "info", controllers, "--format", "json").succeeded().json();
    assertThat(info.get("pdr").doubleValue()).isEqualTo(1);
  }
}
