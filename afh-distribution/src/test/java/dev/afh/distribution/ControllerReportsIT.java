package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.distribution.Afh.Outcome;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.nordic.NordicEvents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The QoS reports for Zephyr's own controller, against a fake of it. drive.c lists the steps. */
class ControllerReportsIT {
  private static final Path MODULE = Afh.CHECKOUT.resolve("firmware-adapter/zephyr/controller");
  private static final Path SOURCE = MODULE.resolve("reports.c");
  private static final Path FAKE =
      Afh.CHECKOUT.resolve("afh-distribution/src/test/resources/zephyr-controller");
  private static final List<Path> SOURCES =
      List.of(SOURCE, FAKE.resolve("fake.c"), FAKE.resolve("drive.c"));
  private static final String CHECKED_VERSION = "0x040100";
  private static final String ON = "cmd:04FD0101 ";
  private static final String DONE = "0E 04 01 04 FD 00";

  @TempDir static Path scratch;

  @BeforeAll
  static void build() throws Exception {
    for (String header : found(SOURCE, "#include [<\"](.*)[>\"]")) {
      Path file = scratch.resolve(header);
      Files.createDirectories(file.getParent());
      Files.writeString(file, "#include <fake.h>\n");
    }
    Afh.execute(
            scratch,
            Prerequisites.program("gcc", "gcc"),
            flags(CHECKED_VERSION),
            "-O2",
            "-fsanitize=address,undefined",
            "-fno-sanitize-recover=all",
            found(MODULE.resolve("CMakeLists.txt"), "(?m)^  (\\w+)$").stream()
                .map(function -> "-Wl,--wrap=" + function)
                .toList(),
            SOURCES,
            "-o",
            "drive")
        .succeeded();
  }

  private static List<String> found(Path file, String pattern) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(file))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static List<Object> flags(String version) {
    return List.of(
        ExportedC.WARNINGS, "-I" + scratch, "-I" + FAKE, "-DKERNEL_VERSION_NUMBER=" + version);
  }

  private static List<String> drive(String steps) throws Exception {
    return Afh.execute(scratch, scratch.resolve("drive"), List.of(steps.split(" ")))
        .succeeded()
        .out()
        .lines()
        .toList();
  }

  /** As afh's own host reads it, less the packet's type. */
  private static String report(
      int handle, int counter, int channel, int intact, int corrupt, int naks, boolean timeout) {
    return NordicEvents.encode(
            new Event.QosReport(
                handle, counter, channel, intact, corrupt, OptionalInt.of(naks), timeout))
        .toString()
        .substring("04 ".length());
  }

  private static String acknowledged(int counter, int channel) {
    return report(0, counter, channel, 1, 0, 0, false);
  }

  @ParameterizedTest
  @CsvSource({
    "A, 1, 0, 0, false",
    "N, 1, 0, 1, false",
    "CC, 0, 2, 0, false",
    "T, 0, 0, 0, true",
    "AAT, 2, 0, 0, true",
    "ANCAANNCA, 7, 2, 3, false"
  })
  void eachTryIsCounted(String tries, int intact, int corrupt, int naks, boolean timeout)
      throws Exception {
    assertThat(drive(ON + "central:2:36:" + tries + " thread host"))
        .containsExactly(DONE, report(2, 0x1234, 36, intact, corrupt, naks, timeout));
  }

  @Test
  void linksAreKeptApartAndOtherRolesAndEventsWithoutATryAreLeftOut() throws Exception {
    assertThat(
            drive(
                ON
                    + "central:0:1:A other:38:ACT central:1:2:"
                    + "A".repeat(300)
                    + " central:0:3: central:1:4:N thread host"))
        .containsExactly(
            DONE,
            acknowledged(0, 1),
            report(1, 0xFFFF, 2, 300, 0, 0, false),
            report(1, 0, 4, 1, 0, 1, false));
  }

  @Test
  void aFullRingDropsTheNewestAlsoAfterItsCountersWrap() throws Exception {
    int rounds = 70;
    List<String> expected =
        IntStream.range(0, rounds * 6)
            .filter(event -> event % 6 < 4)
            .mapToObj(event -> acknowledged(event, 5))
            .toList();
    assertThat(
            drive(
                ON
                    + ("central:0:5:A ".repeat(4) + "central:0:6:CT ".repeat(2) + "thread host ")
                        .repeat(rounds)))
        .filteredOn(line -> !line.equals(DONE))
        .isEqualTo(expected);
  }

  @Test
  void aHostThatFreesNoBufferLosesReportsAndStillGetsAnswers() throws Exception {
    assertThat(
            drive(ON + "central:0:5:A thread ".repeat(20) + ON + "host central:0:7:A thread host"))
        .hasSize(9)
        .startsWith(DONE, DONE, acknowledged(0, 5))
        .endsWith(acknowledged(5, 5), acknowledged(20, 7));
  }

  @Test
  void aLinksLastReportGoesAheadOfWhatTheThreadHasJustFetched() throws Exception {
    assertThat(drive(ON + "race host")).containsExactly(DONE, report(0, 0, 9, 0, 0, 0, true));
  }

  @ParameterizedTest
  @CsvSource({"cmd:030C00, passed on", "cmd:04FD0100, " + DONE})
  void reportsStartOffAndEndAtOnceWithAResetOrTheCommand(String off, String answer)
      throws Exception {
    assertThat(
            drive(
                "central:0:1:A "
                    + ON
                    + "central:0:2:A "
                    + off
                    + " thread central:0:3:A "
                    + ON
                    + "central:0:4:A thread host"))
        .containsExactly(DONE, answer, DONE, acknowledged(3, 4));
  }

  @ParameterizedTest
  @CsvSource({
    "04FD00, 0E 04 01 04 FD 12",
    "04FD0102, 0E 04 01 04 FD 12",
    "04FD020100, 0E 04 01 04 FD 12",
    "04, passed on",
    "0EFD0101, passed on"
  })
  void otherCommandsTurnNothingOn(String command, String answer) throws Exception {
    assertThat(drive("cmd:" + command + " central:0:1:A thread host")).containsExactly(answer);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0x040000", "0x040163", "0x040200"})
  void anotherVersionOfZephyrIsRefused(String version) throws Exception {
    Outcome build =
        Afh.execute(
            scratch, Prerequisites.program("gcc", "gcc"), flags(version), "-fsyntax-only", SOURCE);
    assertThat(build.code()).isNotZero();
    assertThat(build.err()).contains("CONFIG_AFH_CONTROLLER_REPORTS needs Zephyr 4.1.0");
  }

  @Test
  void clangTidyFindsNothing() throws Exception {
    ClangTidy.findsNothing(
        scratch, ClangTidy.ALLOW_RESERVED_NAMES, SOURCES, "--", flags(CHECKED_VERSION));
  }
}
