package dev.afh.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.runtime.plugin.PluginLoader;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.plugin.wasm.FunctionNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A faulty policy in C fails alone, and the message says where and why. */
class WasmFaultsIT {
  private static final String GOOD = WasmFiles.policy("good", "", "", "");

  @TempDir Path folder;
  private WasmFiles files;

  @BeforeEach
  void findTools() {
    files = new WasmFiles(folder);
  }

  /** A policy that calls {@code faulty()} after a second. */
  private static String faulty(String id, String body) {
    return WasmFiles.policy(
        id,
        "static volatile int zero; APART static int faulty(char *state) { " + body + " return 0; }",
        "if (event->time_us > AFH_SECONDS(1)) zero = faulty(state);",
        ".state_size = 32");
  }

  /**
   * The same with the function named {@code hang()}, for which {@link Afh} hurries the watchdog.
   */
  private static String hanging(String id, String body) {
    return faulty(id, body).replace("faulty(", "hang(");
  }

  /** Compares the policies and eAFH, which alone must have a result, and returns stderr. */
  private String failuresOf(String... ids) throws Exception {
    Afh.Outcome outcome =
        Afh.run(
            "compare",
            files.briefly(),
            Arrays.stream(ids).map(id -> "--policy=" + id).toList(),
            "--policy=eafh",
            "--threads=4",
            "--format=json");
    assertThat(outcome.code()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.json().get("results").findValuesAsText("policy")).containsExactly("eafh");
    assertThat(outcome.err()).doesNotContain("Exception", "\tat ");
    return outcome.err();
  }

  /** The one warning about a file that is skipped. */
  private static String refusalOf(Path file) {
    List<String> warnings = new ArrayList<>();
    assertThat(
            new PluginLoader(file.resolveSibling("none"), warnings::add, Watchdog.REAL_TIME)
                .policiesOf(file))
        .isEmpty();
    assertThat(warnings).singleElement().asString().startsWith(file + ": plugin skipped: ");
    return warnings.get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      if (!zero) __builtin_trap();                                          | trap in faulty()
      return 100 / zero;                                                    | divide by zero in faulty()
      return ((volatile char *)state)[32];                                  | access outside its memory, at 0x00030000, in faulty()
      memset(state, 0, 33 + zero);                                          | at 0x00030000, in memset(), called from faulty()
      memcpy(state, state + 8, zero - 1);                                   | at 0x00030000, in memcpy(), called from faulty()
      return ((int (*)(void))(intptr_t)zero)();                             | null or wrong function pointer in faulty()
      volatile char large[70000]; large[zero] = 1;                          | stack overflow, or another access outside its memory
      if (!zero) zero = faulty(state) + zero;                               | stack overflow in faulty()
      """)
  void aTrapNamesItsFunction(String body, String message) throws Exception {
    files.install("bad", faulty("bad", body), "CFLAGS=-O2 -fno-builtin");
    assertThat(failuresOf("bad")).contains("'bad' failed on constant-wifi", message, "faulty()");
  }

  @Test
  void trapsElsewhereAndImpossibleMapsFailToo() throws Exception {
    String trap = "APART static void fall(void) { __builtin_trap(); }";
    files.install(
        "a",
        WasmFiles.policy("early", trap, "", "").replace("chosen = settings;", "fall();"),
        "CFLAGS=-O0");
    files.install(
        "b",
        WasmFiles.policy(
            "late",
            "static const char *const names[] = {\"n\", 0}; static int64_t total(const void *state, int index) { __builtin_trap(); }",
            "",
            ".counter_names = names, .counter = total"),
        "CFLAGS=-O0");
    files.install("c", WasmFiles.policy("wide", "", "return ~AFH_CHANNEL(3);", ""));
    files.install("d", faulty("stripped", "return 100 / zero;"), "CFLAGS=-O2 -s");
    assertThat(failuresOf("early", "late", "wide", "stripped"))
        .contains(
            "trap in fall(), called from start()",
            "trap in total()",
            "0xfffffffffffffff7, which has bits above channel 36")
        .containsPattern("by zero in function \\d+, called from afh_on_event\\(\\)");
  }

  @Test
  void anEndlessLoopIsNamedAndStopsUsingACore() throws Exception {
    files.install("spin", hanging("spin", "while (!zero) {}"));
    files.install(
        "jump",
        hanging(
            "jump",
            "for (;;) switch (zero) { case 1: zero = 5; break; case 2: return 4; case 3: zero = 9; break; case 4: return 7; }"));
    // Too long for a Java method, so that it is interpreted. So much C takes clang half a minute.
    String loads =
        "__asm__ volatile(\".rept 12000\\n i32.const 1000\\n i32.load 0\\n drop\\n .endr\");";
    files.install("long", hanging("long", loads + "while (!zero) {}"));
    assertThat(failuresOf("spin", "jump", "long").lines())
        .filteredOn(line -> line.contains("it hung for 5 s in hang(), called from "))
        .hasSize(3);
    Afh.eventually(
        () ->
            Thread.getAllStackTraces().values().stream()
                .allMatch(stack -> FunctionNames.place(stack).isEmpty()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"return 100 / zero; | by zero in faulty()", "while (!zero) {} | 5s in hang()"})
  void liveTheLinkOutlastsAFault(String body, String message) throws Exception {
    files.install("bad", message.contains("hang") ? hanging("bad", body) : faulty("bad", body));
    try (Emulator board = new Emulator("--speed=5");
        Afh.Running running =
            new Afh.Running(
                List.of("run", "--port", board.port(), "--peer", Emulator.PEER),
                List.of("--plugins", files.plugins(), "--policy=bad"))) {
      running.awaitErr(message, 1);
      assertThat(board.log()).contains("connected").doesNotContain("disconnected");
      assertThat(running.interrupt().code()).isEqualTo(1);
    }
  }

  @Test
  void filesClocksAndSocketsAreUnknownImportsThatCostOnlyThatPlugin() throws Exception {
    files.install("good", GOOD);
    Path file =
        files.install(
            "nosy",
            WasmFiles.policy(
                "nosy",
                """
                void *fopen(const char *, const char *); long time(void *); int socket(int, int, int);
                __attribute__((import_module("wasi_snapshot_preview1"), import_name("clock_time_get")))
                int now(int, int64_t, void *);
                """,
                "fopen(\"notes\", \"r\"); time(0); socket(0, 0, 0); now(0, 0, state);",
                ""));
    Afh.Outcome outcome = Afh.run("compare", files.briefly(), "--policy=good").succeeded();
    assertThat(outcome.err())
        .contains(file + ": plugin skipped", "'fopen'", "'time'", "'socket'", "'clock_time_get'");
    Afh.Outcome check = Afh.run("plugin", "check", file);
    assertThat(check.code()).isNotZero();
    assertThat(check.out() + check.err()).contains("'fopen'");
  }

  @Test
  void anUndefinedVariableDoesNotLink() throws Exception {
    Afh.Outcome outcome =
        WasmFiles.make(
            folder.resolve("p"), WasmFiles.policy("p", "extern int mask;", "return mask;", ""));
    assertThat(outcome.code()).isNotZero();
    assertThat(outcome.err()).contains("undefined symbol: mask");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''                                                                     | .version = 3                      | built with version 3 of afh.h
      ''                                                                     | .version = 0                      | needs .version = AFH_VERSION
      ''                                                                     | .id = 0                           | .id is null
      ''                                                                     | .id = "my idea"                   | cannot be typed in a flag
      ''                                                                     | .description = (char *)0x7FFFFFFF | .description points outside
      ''                                                                     | .on_event = 0                     | needs .on_event
      ''                                                                     | .required = AFH_ENERGY            | needs .on_survey
      ''                                                                     | .required = 16                    | unknown bit
      ''                                                                     | .state_size = 16 << 20            | needs 17 MiB of memory, and a policy may have 16 MiB
      ''                                                                     | .state_size = -1                  | a policy may have 16 MiB
      char large[20 << 20];                                                  | .description = large              | needs 21 MiB of memory
      ''                                                                     | .settings_size = 4                | needs a struct of settings for .defaults
      ''                                                                     | .defaults = "", .settings_size = -1 | leads outside its memory
      const afh_setting t[] = {AFH_INTEGER(own, n, 1, 2, ""), AFH_END};      | OWN, .settings = t                | in .defaults, n must be
      const afh_setting t[] = {AFH_DURATION(own, n, 1, 9, ""), AFH_END};     | OWN, .settings = t                | the setting n has the wrong C type
      const afh_setting t[] = {AFH_INTEGER(own, n, 1, 9, ""), AFH_END};      | .settings = t                     | set .settings_size
      const afh_setting t[] = {AFH_BOOLEAN(own, n, ""), AFH_BOOLEAN(own, n, ""), AFH_END}; | OWN, .settings = t  | n is in .settings twice
      const afh_range r[] = {AFH_RANGE(m, 1, 2, 0), AFH_END};                | OWN, .ranges = r                  | needs a row in .settings for the range of m
      uint32_t needs(const void *settings) { return AFH_ENERGY; }            | .required_for = needs             | needs .on_survey
      const char *no(const void *settings) { return "never"; }               | OWN, .check = no                  | its .check refuses .defaults: never
      const char *const names[] = {"a b", 0};                                | .counter_names = names            | a name in .counter_names is 'a b'
      """)
  void aPolicyThatBreaksTheContractIsSkipped(String definitions, String members, String message)
      throws Exception {
    String own =
        """
        typedef struct { int32_t n; int64_t spare; } own;
        const own defaults = {3};
        #define OWN .settings_size = sizeof(own), .defaults = &defaults
        """;
    assertThat(refusalOf(files.install("p", WasmFiles.policy("p", own + definitions, "", members))))
        .contains(message);
  }

  @Test
  void aFileThatIsNoPolicyGetsItsRemedy() throws Exception {
    assertThat(refusalOf(files.install("p", GOOD.replace("AFH_EXPORT(policy);", ""))))
        .contains("end its source with AFH_EXPORT");
    assertThat(refusalOf(files.install("p", GOOD, "LINK=-c"))).contains("it is an object file");
    assertThat(refusalOf(files.install("p", GOOD, "CFLAGS=-Wl,--growable-table")))
        .contains("table of functions");
    assertThat(refusalOf(files.install("p", GOOD, "CFLAGS=-Wl,--import-memory")))
        .contains("it uses 'memory'");
    Path file = files.install("p", GOOD);
    assertThat(refusalOf(Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 17 << 20))))
        .contains("larger than 16 MiB");
    for (String content : List.of("", GOOD)) {
      assertThat(refusalOf(Files.write(file, content.getBytes(UTF_8))))
          .contains("it is not WebAssembly; build it as");
    }
  }

  @Test
  void everyTruncationIsRefused() throws Exception {
    Path file = files.install("p", GOOD, "CFLAGS=-O2 -s");
    byte[] whole = Files.readAllBytes(file);
    for (int length = 0; length < whole.length; length++) {
      assertThat(refusalOf(Files.write(file, Arrays.copyOf(whole, length))))
          .as("cut to %d bytes", length)
          .contains(length < 4 ? "it is not WebAssembly" : "it is damaged or cut short");
    }
  }

  @Test
  void aDamagedByteLoadsOrIsRefusedOnOneLine() throws Exception {
    byte[] whole = Files.readAllBytes(files.install("a", GOOD, "CFLAGS=-O2 -s"));
    Random random = new Random(1);
    for (int index = 0; index < whole.length; index++) {
      byte[] damaged = whole.clone();
      damaged[index] = (byte) random.nextInt();
      Files.write(files.plugins().resolve("damaged-" + index + ".wasm"), damaged);
    }
    Afh.Outcome outcome = Afh.run("policies", "--plugins", files.plugins()).succeeded();
    assertThat(outcome.out()).contains("good: a test");
    assertThat(outcome.err().lines())
        .hasSizeGreaterThan(whole.length / 2)
        .filteredOn(line -> !line.matches("warning: .*damaged-\\d+.wasm: \\P{Cntrl}+; \\P{Cntrl}+"))
        .isEmpty();
    assertThat(outcome.err()).doesNotContain("Exception", "java.", "chicory");
  }
}
