package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import dev.afh.api.ChannelMap;
import dev.afh.runtime.settings.WifiChannels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An export's Zephyr module, on a fake of Zephyr under the sanitizers. fake.c has the script. */
class ZephyrModuleIT {
  private static final Path FAKE =
      Afh.CHECKOUT.resolve("afh-distribution/src/test/resources/zephyr-host");

  private static final ChannelMap ALLOWED = ChannelMap.parse("0-35");
  private static final String LEARN = "connect 0 20; lose 0 11 21; run 20000; ";

  @TempDir static Path scratch;
  private static ExportedC export;

  /** With every channel and room for one link; and without channel 36, for three. */
  private static Path plain;

  private static Path masked;

  private record Sent(long millis, ChannelMap map) {}

  private record Shown(int lost, int sent, ChannelMap used) {}

  private record Printed(String text) {
    List<Sent> maps() {
      return find("(\\d+) map (\\w+)")
          .map(line -> new Sent(Long.parseLong(line.group(1)), ChannelMap.parse(line.group(2))))
          .toList();
    }

    List<Shown> links() {
      return find("link lost (\\d+) of (\\d+) on (\\w+)")
          .map(
              line ->
                  new Shown(
                      Integer.parseInt(line.group(1)),
                      Integer.parseInt(line.group(2)),
                      ChannelMap.parse(line.group(3))))
          .toList();
    }

    List<Sent> mapsAfter(long millis) {
      return maps().stream().filter(sent -> sent.millis >= millis).toList();
    }

    int count(String name) {
      return Integer.parseInt(
          find(name + ": (\\d+).*").reduce((first, last) -> last).orElseThrow().group(1));
    }

    List<String> lines(String pattern) {
      return find(pattern).map(MatchResult::group).toList();
    }

    Stream<MatchResult> find(String pattern) {
      return Pattern.compile("(?m)^" + pattern + "$").matcher(text).results();
    }
  }

  @BeforeAll
  static void build() throws Exception {
    export = ExportedC.of(scratch, "spectrum", "--duration=1s", "--set=link.remember_for=30s");
    compile(export, 1).succeeded();
    plain = export.folder().resolve("program");
    ExportedC other =
        ExportedC.of(scratch, "spectrum", "--duration=1s", "--set=link.blocked_channels=36");
    compile(other, 3).succeeded();
    masked = other.folder().resolve("program");
  }

  private static List<String> flags(Path folder, int links) throws IOException {
    Path module = folder.resolve("zephyr");
    Path headers = Files.createTempDirectory(scratch, "headers");
    for (String name :
        List.of(
            "kernel",
            "init",
            "bluetooth/bluetooth",
            "bluetooth/conn",
            "bluetooth/hci",
            "logging/log",
            "shell/shell",
            "sys/byteorder")) {
      Path header = headers.resolve("zephyr/" + name + ".h");
      Files.createDirectories(header.getParent());
      Files.writeString(header, "#include <fake.h>\n");
    }
    return List.of(
        "-std=c11",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-DCONFIG_AFH_MAX_LINKS=" + links,
        "-DAFH_PORT_HEADER=\"afh_port.h\"",
        "-I" + folder,
        "-I" + module.resolve("src"),
        "-I" + module.resolve("include"),
        "-isystem" + headers,
        "-isystem" + FAKE);
  }

  private static Afh.Outcome compile(ExportedC export, int links) throws Exception {
    Path folder = export.folder();
    try (Stream<Path> portable = Files.list(folder);
        Stream<Path> module = Files.list(folder.resolve("zephyr/src"))) {
      return Afh.execute(
          folder,
          Prerequisites.program("gcc", "gcc"),
          flags(folder, links),
          ExportedC.SANITIZERS,
          Stream.concat(portable, module).filter(file -> file.toString().endsWith(".c")).toList(),
          FAKE.resolve("fake.c"),
          "-o",
          "program");
    }
  }

  /** In every script, each map comes over a second after the answer to the last. */
  private static Printed play(Path program, String script) throws Exception {
    Printed printed =
        new Printed(Afh.execute(scratch, program, List.of(script.split("; "))).succeeded().out());
    int delay = script.startsWith("delay 300") ? 300 : 1;
    List<Sent> maps = printed.maps();
    for (int i = 1; i < maps.size(); i++) {
      assertThat(maps.get(i).millis - maps.get(i - 1).millis).isGreaterThan(1000 + delay);
    }
    return printed;
  }

  private static void assertHasLearned(Shown link) {
    assertThat(link.lost).as("one in seven without AFH").isLessThan(link.sent / 50);
  }

  @Test
  void theFolderIsTheWholeModuleWithItsLicence() throws IOException {
    Path module = Afh.CHECKOUT.resolve("firmware-adapter");
    try (Stream<Path> files = Files.walk(module.resolve("zephyr"))) {
      assertThat(
              files
                  .filter(Files::isRegularFile)
                  .filter(file -> !file.getFileName().toString().matches("\\..*|.*\\.conf")))
          .allSatisfy(
              file ->
                  assertThat(export.folder().resolve(module.relativize(file)))
                      .hasSameTextualContentAs(file));
    }
    assertThat(export.folder().resolve("LICENSE"))
        .hasSameTextualContentAs(Afh.CHECKOUT.resolve("LICENSE"));
    try (Stream<Path> files = Files.walk(export.folder())) {
      assertThat(
              files
                  .filter(Files::isRegularFile)
                  .filter(
                      file -> file.toString().matches(".*(\\.[ch]|\\.yml|CMakeLists.txt|Kconfig)")))
          .allSatisfy(
              file ->
                  assertThat(Files.readAllLines(file).get(0))
                      .as("%s", file)
                      .contains("SPDX-License-Identifier: Apache-2.0"));
    }
  }

  @Test
  void clangTidyFindsNothing() throws Exception {
    try (Stream<Path> files = Files.list(export.folder().resolve("zephyr/src"))) {
      ClangTidy.findsNothing(
          scratch,
          ClangTidy.ALLOW_RESERVED_NAMES,
          files.filter(file -> file.toString().endsWith(".c")).toList(),
          FAKE.resolve("fake.c"),
          "--",
          flags(export.folder(), 3));
    }
  }

  @Test
  void withoutLossItSendsNoMapAndWithoutLinksItSleeps() throws Exception {
    assertThat(play(plain, "run 100000").text).isEqualTo("wakes: 0\n");
    Printed clean = play(plain, "connect 0 20; run 60000; afh status");
    assertThat(clean.maps()).isEmpty();
    assertThat(clean.text).contains("links: 1\n", "packets: 2999 acknowledged of 2999");
  }

  @Test
  void linksComeAndGoAndEachHasItsSay() throws Exception {
    Printed printed =
        play(
            masked,
            "accept 5 20; lose 5 0 5; connect 0 20; connect 1 30; connect 2 50; lose 0 11 21; lose 2 28 35; run 20000; end 1 0x13; run 5000; connect 1 10; connect 3 20; lose 3 0 5; update 0 40; subrate 1 20; run 5000; show 0; show 2; run 40000; show 0; show 2; afh status");
    assertThat(printed.links().subList(2, 4)).allSatisfy(ZephyrModuleIT::assertHasLearned);
    assertThat(printed.maps())
        .as("a link as peripheral, or without room, has no say")
        .allMatch(
            sent -> sent.map.containsAll(ChannelMap.parse("0-3")) && ALLOWED.containsAll(sent.map));
    assertThat(printed.count("links")).isEqualTo(3);
    assertThat(printed.count("dropped reports")).isZero();
    assertThat(printed.text).contains(":01 us=40000 ", ":02 us=200000 ");
  }

  @Test
  void aSlowCommandFillsTheQueueWhichDropsAndCounts() throws Exception {
    Printed printed =
        play(
            plain,
            "delay 300; connect 0 10; lose 0 11 21; run 20000; show 0; run 20000; show 0; afh status");
    assertHasLearned(printed.links().get(1));
    assertThat(printed.count("dropped reports")).isPositive();
  }

  /** Link time leaps when the thread is back, and the real clock does not. */
  @Test
  void oldReportsDoNotHastenTheMaps() throws Exception {
    StringBuilder script = new StringBuilder("connect 0 100");
    for (int first = 0; first < 26; first++) {
      script.append(
          "; lose 0 %d %d; starve 1500; run 600".formatted(first * 7 % 26, first * 7 % 26 + 11));
    }
    assertThat(play(plain, script.toString()).maps()).hasSizeGreaterThan(8);
  }

  @Test
  void aRefusedMapIsTriedAgain() throws Exception {
    Printed printed =
        play(
            plain,
            "refuse 1; " + LEARN + "afh status; refuse 0; run 5000; show 0; run 20000; show 0");
    assertThat(printed.text)
        .contains("map: 1fffffffff, 37 channels")
        .contains("updates: 0, and 20 refused");
    assertHasLearned(printed.links().get(1));
  }

  @ParameterizedTest
  @CsvSource({
    "end 0 0x08, 20000, 21100",
    "end 0 0x28, 20000, 21100",
    "end 0 0x16, 50000, 51100",
    "starve 2000; end 0 0x08; starve 500, 22500, 23600"
  })
  void theAllowedChannelsReturnAtOnceAfterADropAndLateAfterAHangUp(
      String end, long least, long most) throws Exception {
    Printed printed = play(plain, LEARN + end + "; run 200000");
    Sent last = Iterables.getLast(printed.maps());
    assertThat(last.map).isEqualTo(ChannelMap.ALL);
    assertThat(last.millis).isBetween(least, most);
    assertThat(printed.count("wakes"))
        .as("a thousand reports, and then it sleeps")
        .isLessThan(1200);
  }

  @Test
  void aGatewayThatPollsKeepsWhatItHasLearned() throws Exception {
    Printed printed =
        play(
            plain,
            LEARN + "end 0 0x16; run 3000; connect 0 20; run 2000; show 0; ".repeat(10) + "run 1");
    assertThat(printed.links().stream().mapToInt(Shown::lost).sum())
        .as("150 without AFH")
        .isLessThan(20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"starve 1000; end 0 0x08; connect 0 30; starve 1000", "vanish 0; connect 0 30"})
  void aNewLinkIsNoticedBehindAFullQueueOrAnEndThatWasNotTold(String change) throws Exception {
    Printed printed =
        play(
            plain,
            LEARN + change + "; lose 0 25 35; run 10000; show 0; run 30000; show 0; afh status");
    assertThat(printed.mapsAfter(20_000)).anyMatch(sent -> sent.map.equals(ChannelMap.ALL));
    assertHasLearned(printed.links().get(1));
    assertThat(printed.count("links")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"company 0x000D, 1", "reports 0, 2"})
  void withoutReportsItSaysOneLineAndStaysOutOfTheWay(String controller, int commands)
      throws Exception {
    Printed printed =
        play(plain, controller + "; " + LEARN + "end 0 0x13; run 10; connect 0 20; run 100000");
    assertThat(printed.lines("<.*"))
        .singleElement()
        .asString()
        .contains("no QoS reports", "CONFIG_AFH_CONTROLLER_REPORTS=y");
    assertThat(printed.lines("\\d+ (command|map) .*")).hasSize(commands);
    assertThat(printed.count("wakes")).isLessThan(5);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aMapThatCameWhileALinkWasBeingMadeIsRepeated(int reports) throws Exception {
    Printed printed =
        play(
            masked,
            "reports "
                + reports
                + "; initiate 0; run 500; connect 0 20; run 2000; show 0; run 20000; show 0");
    assertThat(printed.links()).extracting(Shown::used).last().isEqualTo(ALLOWED);
    assertThat(printed.maps()).extracting(Sent::map).containsExactly(ALLOWED, ALLOWED);
  }

  @ParameterizedTest
  @CsvSource({"0x0059, false", "0x05F1, true"})
  void onlyOnZephyrsControllerDoesTheSlowestLinkSetThePace(String company, boolean waits)
      throws Exception {
    List<Sent> maps =
        play(
                masked,
                "company "
                    + company
                    + "; run 2000; connect 0 20; connect 1 1000; lose 0 11 21; run 60000")
            .mapsAfter(2000);
    assertThat(maps).hasSizeGreaterThan(2);
    assertThat(
            IntStream.range(1, maps.size())
                .allMatch(i -> maps.get(i).millis - maps.get(i - 1).millis > 5000))
        .isEqualTo(waits);
  }

  @Test
  void aLinkWithoutASayGetsThePlaceOfOneThatEnds() throws Exception {
    Printed printed =
        play(
            plain,
            LEARN
                + "connect 1 20; lose 1 25 35; run 1000; end 0 0x16; run 20000; show 1; run 30000; show 1");
    assertHasLearned(printed.links().get(1));
  }

  @Test
  void theApplicationsOwnCallbackSharesTheVendorEvents() throws Exception {
    Printed printed = play(plain, "register 1; " + LEARN + "show 0; run 20000; show 0");
    assertHasLearned(printed.links().get(1));
    assertThat(printed.count("passed on")).isEqualTo(1999);
  }

  @Test
  void aCallbackThatKeepsTheReportsGetsOneLineAndTheMapGoesBack() throws Exception {
    Printed printed =
        play(
            plain,
            LEARN
                + "own-callback 1; run 100000; own-callback 0; run 10000; show 0; run 20000; show 0");
    assertThat(printed.lines("<wrn>.*"))
        .singleElement()
        .asString()
        .contains("bt_afh_on_vendor_event");
    assertThat(printed.mapsAfter(20_100).get(0).map).isEqualTo(ChannelMap.ALL);
    assertHasLearned(printed.links().get(1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5000})
  void theMaskWaitsForBluetoothAndComesBackAfterItWasDisabled(int millis) throws Exception {
    Printed printed =
        play(
            masked,
            "ready 0; run 500; ready 1; run 200; connect 0 20; run 5000; show 0; end 0 0x16; run 1500; ready 0; run "
                + millis
                + "; ready 1; connect 0 20; run 10000; show 0; run 10000; show 0; afh status");
    assertThat(printed.maps()).extracting(Sent::map).containsExactly(ALLOWED, ALLOWED);
    assertThat(List.of(printed.links().get(0).used, printed.links().get(2).used))
        .containsOnly(ALLOWED);
    assertThat(printed.count("packets")).as("the reports are on again").isGreaterThan(1240);
  }

  @Test
  void theShellSwitchesItOffAndOnAndBlocksChannels() throws Exception {
    String settle = "; run 15000; show 0; run 20000; show 0; ";
    Printed printed =
        play(
            masked,
            LEARN
                + "afh off"
                + settle
                + "afh status; afh wifi 1; afh block 30-32,34"
                + settle
                + "afh on"
                + settle
                + "afh off; afh wifi none; afh block none"
                + settle
                + "run 1");
    ChannelMap left = ChannelMap.parse("10-29,33,35");
    assertThat(printed.links().get(1).used).isEqualTo(ALLOWED);
    assertThat(printed.links().get(3).used).isEqualTo(left);
    assertThat(left.containsAll(printed.links().get(5).used)).isTrue();
    assertHasLearned(printed.links().get(5));
    assertThat(printed.links().get(7).used).isEqualTo(ALLOWED);
    assertThat(printed.text).contains("policy: spectrum, off");
  }

  @Test
  void eachWifiChannelBlocksWhatItDoesInAnExperiment() throws Exception {
    List<Integer> channels =
        IntStream.rangeClosed(WifiChannels.FIRST, WifiChannels.LAST).boxed().toList();
    String script =
        channels.stream()
            .map(channel -> "afh wifi " + channel + "; run 1200")
            .collect(Collectors.joining("; "));
    assertThat(play(plain, script).maps())
        .extracting(sent -> ChannelMap.ALL.minus(sent.map))
        .isEqualTo(channels.stream().map(WifiChannels::overlap).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "block 37|from 0 to 36",
        "block 5-3|from 0 to 36",
        "block 1,|from 0 to 36",
        "block -1|from 0 to 36",
        "block 1x|from 0 to 36",
        "block 99999999999999999999|from 0 to 36",
        "wifi 0|from 1 to 13",
        "wifi 14|from 1 to 13",
        "wifi 17|from 1 to 13",
        "block 0-31|fewer than 6",
        "wifi 1-13|fewer than 6"
      })
  void whatCannotBeBlockedChangesNothing(String command, String complaint) throws Exception {
    Printed printed = play(plain, "afh " + command + "; run 2000");
    assertThat(printed.lines("error: .*")).singleElement().asString().contains(complaint);
    assertThat(printed.maps()).isEmpty();
  }

  @Test
  void aPolicyThatNeedsSurveysIsRefusedByTheCompiler() throws Exception {
    Path plugin =
        ExportedC.plugin(
            scratch,
            WasmFiles.policy(
                "mine",
                "static void on_survey(void *state, const afh_survey *survey) { (void)state, (void)survey; }",
                "",
                ".required = AFH_ENERGY, .on_survey = on_survey"));
    Afh.Outcome outcome =
        compile(ExportedC.of(scratch, "mine", "--plugins", plugin, "--duration=1s"), 1);
    assertThat(outcome.code()).isNotZero();
    assertThat(outcome.err()).contains("static assertion failed", "needs RSSI or energy surveys");
  }

  @Test
  void itsLogIsATraceThatNeedsNoLayout() throws Exception {
    Printed printed =
        play(
            masked,
            "afh off; connect 0 20; connect 1 50; lose 0 11 21; run 40000; afh block 35; run 20000; show 0; end 0 0x08; run 100");
    Path log = Files.writeString(scratch.resolve("console.log"), printed.text);
    JsonNode info = Afh.run("trace", "info", log, "--format=json").succeeded().json();
    Shown truth = printed.links().get(0);
    assertThat(info.get("transmitted").intValue())
        .as("the first event is before the reports")
        .isEqualTo(truth.sent - 1);
    assertThat(info.get("acknowledged").intValue()).isEqualTo(truth.sent - 1 - truth.lost);
    assertThat(info.get("likely_wifi_channels")).hasToString("[6]");
    assertThat(info.get("link_drops").intValue()).isEqualTo(1);
    JsonNode results =
        Afh.compare(
            "--trace", log, "--connection=all", "--policy=noafh", "--policy=spectrum", "--seeds=2");
    assertThat(Afh.mean(results.get(1), "pdr"))
        .isGreaterThan(Afh.mean(results.get(0), "pdr") + 0.05);
  }
}
