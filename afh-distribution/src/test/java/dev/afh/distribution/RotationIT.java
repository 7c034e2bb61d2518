package dev.afh.distribution;

import static dev.afh.distribution.ScriptedController.disconnection;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import dev.afh.api.ChannelMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recordings and captures in parts, and a proxy that is stopped and killed as a service is. */
class RotationIT extends ProxyFixture {
  private static final String KEY = "5E C2 E7 5E C2 E7 5E C2 E7 5E C2 E7 5E C2 E7 5E";

  private List<Path> parts(String extension) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().matches(".*\\.part-\\d+\\." + extension))
          .sorted()
          .toList();
    }
  }

  private static JsonNode info(Path part) {
    Afh.Outcome outcome = Afh.run("trace", "info", part, "--format=json").succeeded();
    assertThat(outcome.err().lines()).allMatch(line -> line.contains("holds 2 connections"));
    return outcome.json();
  }

  @Test
  void thePartsHoldEveryRowAndADropStaysWithItsConnection() throws IOException {
    start("--record", folder.resolve("r.csv"), "--rotate", "10kB");
    connect(1);
    connect(2);
    controller.reportClean(1, 50);
    controller.reportClean(2, 500);
    controller.send(disconnection(1, 0x08));
    seen();
    stop().succeeded();

    List<Path> parts = parts("csv");
    assertThat(parts).hasSizeGreaterThan(2).first().isEqualTo(folder.resolve("r.part-000001.csv"));
    List<String> events = new ArrayList<>();
    for (Path part : parts) {
      assertThat(Files.size(part)).isLessThan(10_100);
      info(part);
      Afh.run("compare", "--trace", part, "--policy=noafh", "--seeds=1").succeeded();
      Files.readAllLines(part).stream()
          .skip(1)
          .forEach(
              row ->
                  events.add(row.replaceFirst("[^,]*,(\\d+),.*:0(\\d),(.*)", "$2 $1 $3").strip()));
    }
    assertThat(Files.readString(parts.get(0))).endsWith(":01,supervision_timeout\n");
    assertThat(events.remove("1 49 supervision_timeout")).isTrue();
    assertThat(events)
        .isEqualTo(
            IntStream.range(0, 550)
                .mapToObj(row -> row < 50 ? "1 " + row : "2 " + (row - 50))
                .toList());
  }

  @Test
  void aCapturesPartKnowsItsConnectionsAndMapAndHasNoKey() throws Exception {
    start("--snoop", folder.resolve("c.btsnoop"), "--rotate", "10kB");
    connect(2);
    controller.send(disconnection(2, 0x13));
    seen();
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    // Signing Information, whose key comes in fragments that are more than a part apart.
    host.send("02 01 00 05 00 21 00 06 00 0A", "02 01 10 10 00 " + KEY);
    controller.reportClean(1, 400);
    seen();
    host.send("02 01 10 10 00 " + KEY);
    settle();
    controller.reportClean(1, 600);
    int events = stop().succeeded().json().at("/results/0/events").intValue();

    List<Path> parts = parts("btsnoop");
    assertThat(parts).hasSizeGreaterThan(3);
    for (Path part : parts) {
      String bytes = H4Socket.HEX.formatHex(Files.readAllBytes(part));
      assertThat(bytes).doesNotContain(KEY);
      int reports = Splitter.on("04 FF 0D 80").splitToList(bytes).size() - 1;
      events -= reports;
      // The last may have only the commands that restore the controller.
      if (!part.equals(parts.get(parts.size() - 1))) {
        assertThat(info(part).get("events").intValue()).isEqualTo(reports);
      }
    }
    assertThat(events).isZero();
    Path late = parts.get(parts.size() - 2);
    Path rows = folder.resolve("late.csv");
    Afh.run("trace", "convert", late, rows).succeeded();
    assertThat(Files.readAllLines(rows).stream().skip(1))
        .allMatch(row -> row.contains("," + ChannelMap.parse(WANTED) + ",20,"));
    Afh.run("compare", "--trace", late, "--policy=noafh", "--seeds=1").succeeded();
    Dissection frames =
        Dissection.of(late, "bthci_evt.bd_addr", "bthci_cmd.opcode", Dissection.MALFORMED);
    assertThat(frames.values("bthci_evt.bd_addr")).containsExactly("c0:00:00:00:00:01");
    assertThat(frames.values("bthci_cmd.opcode")).containsExactly("0x0c03", "0x1001", "0x2014");
    assertThat(frames.values(Dissection.MALFORMED)).isEmpty();
  }

  @Test
  void aKillLosesNothingAStopGivesResultsAndOnlyOwnPartsAreDeleted() throws Exception {
    List<Path> others = new ArrayList<>();
    for (String name : List.of("r.csv", "r.csv.1", "r.part-000001.csv", "r.part-1.csv")) {
      others.add(Files.writeString(folder.resolve(name), "mine"));
    }
    Path second = folder.resolve("r.part-000002.csv");
    Process killed = startProcess();
    try {
      controller.reportClean(1, 50);
      Afh.eventually(() -> Files.readAllLines(second).size() == 51);
    } finally {
      killed.destroyForcibly().waitFor();
      host.close();
    }

    Process stopped = startProcess();
    try {
      controller.reportClean(1, 50);
      Afh.eventually(() -> Files.exists(folder.resolve("r.part-000003.csv")));
      assertThat(info(second).get("events").intValue()).isEqualTo(50);
      controller.reportClean(1, 200);
      seen();
      stopped.destroy();
      assertThat(stopped.waitFor()).isZero();
    } finally {
      stopped.destroyForcibly();
    }
    assertThat(folder.resolve("out")).content().contains("250 events", "PDR");
    assertThat(folder.resolve("err")).content().hasLineCount(4);
    assertThat(others).allSatisfy(file -> assertThat(file).hasContent("mine"));
    assertThat(parts("csv"))
        .filteredOn(file -> !others.contains(file))
        .containsExactly(folder.resolve("r.part-000003.csv"), folder.resolve("r.part-000004.csv"));
  }

  private Process startProcess() throws IOException {
    Path err = folder.resolve("err");
    Process process =
        new ProcessBuilder(
                Afh.words(
                    Afh.LAUNCHER,
                    "proxy",
                    "--port",
                    controller.port(),
                    "--listen=0",
                    "--policy=noafh",
                    "--record=r.csv",
                    "--rotate=10kB",
                    "--keep=2"))
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(err.toFile())
            .start();
    try {
      Afh.eventually(() -> Files.readString(err).contains("listening on"));
      host = new H4Socket(Integer.parseInt(Files.readString(err).strip().replaceFirst(".*:", "")));
      reset();
      connect(1);
      return process;
    } catch (IOException | RuntimeException | AssertionError e) {
      process.destroyForcibly();
      throw e;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --rotate=100   | a size from 10kB to 1000GB, such as 100MB
          --rotate=9kB   | a size from 10kB to 1000GB, such as 100MB
          --rotate=1.5GiB | there is no file to rotate; add --record or --snoop
          --keep=3       | there are no parts to keep; add a size
          --keep=0       | from 1 to 1000000
          --metrics=here | is no TCP address
          """)
  void aBadFlagIsExplained(String flag, String message) {
    Afh.Outcome outcome = Afh.run("proxy", "--port", controller.port(), flag);
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains(flag.replaceFirst("=.*", ""), message);
  }
}
