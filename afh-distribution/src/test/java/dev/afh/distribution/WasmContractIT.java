package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.link.ConnectionParameters;
import dev.afh.runtime.plugin.wasm.WasmPolicy;
import dev.afh.runtime.plugin.wasm.WasmProgram;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What afh.h promises to C, as the C code itself sees it. */
class WasmContractIT {
  private static final ConnectionEvent EVENT = new ConnectionEvent(0, 0, 1, 1, ChannelMap.ALL);
  private static final long SEED = 7;

  @TempDir Path folder;
  private WasmFiles files;
  private final List<String> log = new ArrayList<>();

  @BeforeEach
  void findTools() {
    files = new WasmFiles(folder);
  }

  private ChannelSelector start(String definitions, String onEvent, String members, String... make)
      throws Exception {
    Path file = files.install("c", WasmFiles.policy("c", definitions, onEvent, members), make);
    return start(WasmPolicy.of(WasmProgram.compile(Files.readAllBytes(file)), log::add));
  }

  private static <C extends Record> ChannelSelector start(AfhPolicy<C> policy) {
    return policy.start(
        policy.defaults(),
        new LinkContext(
            5,
            ChannelMap.range(4, 36),
            Duration.ofNanos(7_500_000),
            Duration.ofHours(2),
            new Random(SEED)));
  }

  private List<String> logged() {
    return log.stream().map(line -> line.replaceFirst("^c at \\S+: ?", "")).toList();
  }

  @Test
  void everyFieldOfTheLinkAnEventAndASurveyArrives() throws Exception {
    ChannelSelector selector =
        start(
            """
            static void on_survey(void *state, const afh_survey *survey) {
              AFH_LOG(link, "%d %d %d %lld", survey->energy_dbm[0], survey->energy_dbm[1],
                      survey->energy_dbm[36], survey->time_us);
              AFH_LOG(link, "%llx %lld %lld %d, floors %d %d %d", link->allowed_channels,
                      link->interval_us, link->min_update_spacing_us, link->min_channels,
                      afh_floor(link, 2), afh_floor(link, 9), afh_floor(link, 37));
            }
            """,
            """
            AFH_LOG(link, "%lld %llx %d %d/%d, %d%d%d: %d %d %d", event->time_us, event->active_map,
                    event->channel, event->acknowledged, event->transmitted,
                    !!(event->measured & AFH_CRC_ERRORS), !!(event->measured & AFH_RX_TIMEOUT),
                    !!(event->measured & AFH_RSSI), event->crc_errors, event->rx_timeout, event->rssi_dbm);
            """,
            ".required = AFH_ENERGY, .on_survey = on_survey");
    ChannelMap map = ChannelMap.of(1, 36);
    OptionalInt none = OptionalInt.empty();
    assertThat(
            selector.onEvent(
                new ConnectionEvent(
                    36, 7_200_000_000L, 9, 4, map, OptionalInt.of(3), Optional.of(true), none)))
        .isEqualTo(ChannelMap.range(4, 36));
    selector.onEvent(
        new ConnectionEvent(1, 8, 2, 0, map, none, Optional.of(false), OptionalInt.of(-71)));
    int[] energy = IntStream.range(-90, -53).toArray();
    energy[1] = EnergySurvey.NOT_MEASURED;
    selector.onSurvey(new EnergySurvey(10_800_000_000L, energy));
    selector.onEvent(EVENT);
    assertThat(log)
        .containsExactly(
            "c at 2h: 7200000000 1000000002 36 4/9, 110: 3 1 0",
            "c at 0.008ms: 8 1000000002 1 0/2, 011: 0 0 -71",
            "c at 3h: -90 127 -54 10800000000",
            "c at 3h: 1ffffffff0 7500 7200000000 5, floors 5 9 33",
            "c at 0s: 0 1fffffffff 0 1/1, 000: 0 0 0");
  }

  @Test
  void parametersAndTheEndArrive() throws Exception {
    ChannelSelector selector =
        start(
            """
            static void on_parameters(void *state, const afh_parameters *timing) {
              AFH_LOG(link, "%lld %d %d %lld", timing->interval_us, timing->peripheral_latency,
                      timing->subrate_factor, afh_subrated_interval_us(timing));
            }
            static void on_end(void *state) { AFH_LOG(link, "end"); }
            """,
            "", ".on_parameters = on_parameters, .on_end = on_end");
    selector.onParameters(new ConnectionParameters(Duration.ofMillis(30), 4, 5));
    selector.onEnd();
    assertThat(logged()).containsExactly("30000 4 5 150000", "end");
  }

  @Test
  void randomNumbersAreThoseOfJava() throws Exception {
    ChannelSelector selector =
        start(
            "#define SHOW(value) AFH_LOG(link, \"%lld\", (long long)(value))",
            """
            SHOW((int32_t)link->random(link->random_state));
            SHOW(afh_random_below(link, 37));
            SHOW(afh_random_below(link, 64));
            SHOW(afh_random_below(link, 0x40000001));
            SHOW(afh_random_float(link) * 0x1p24F);
            SHOW(afh_random_53_bits(link));
            """,
            "");
    Random random = new Random(SEED);
    List<Long> expected = new ArrayList<>();
    for (int event = 0; event < 100; event++) {
      selector.onEvent(EVENT);
      expected.add((long) random.nextInt());
      IntStream.of(37, 64, 0x40000001).forEach(bound -> expected.add((long) random.nextInt(bound)));
      expected.add((long) (random.nextFloat() * 0x1p24F));
      expected.add((long) (random.nextDouble() * 0x1p53));
    }
    assertThat(logged()).map(Long::valueOf).isEqualTo(expected);
  }

  /** The last flags turn on what newer versions of clang use unasked. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-O0 -fno-builtin",
        "-O2",
        "-O2 -mbulk-memory -msign-ext -mnontrapping-fptoint -mmutable-globals -mreference-types"
      })
  void ordinaryCHasWhatItNeeds(String flags) throws Exception {
    start(
            """
            typedef struct { char text[300]; } large;
            static volatile int eleven = 11;
            static volatile uint64_t huge = 0xFEDCBA9876543210U;
            static volatile float half = -2.5F;
            APART static void copy(large *to, const large *from) { *to = *from; }
            static void (*volatile copier)(large *, const large *) = copy;
            """,
            """
            large one = {"abcdefghijklmnopqrstuvwxyz"}, other;
            copier(&other, &one);
            AFH_LOG(link, "%s", (char *)memmove(one.text + 2, one.text, eleven) - 2);
            AFH_LOG(link, "%s", (char *)memmove(other.text, other.text + 2, eleven));
            AFH_LOG(link, "%s", (char *)memset(one.text, '-', eleven));
            AFH_LOG(link, "%s", (char *)memcpy(one.text, other.text, eleven - 8));
            one.text[3] = -1;
            AFH_LOG(link, "%d %d %d %zu", memcmp(one.text, other.text, eleven - 8),
                    memcmp(one.text, other.text, eleven) > 0, memcmp(other.text, one.text, eleven) < 0,
                    strlen(one.text));
            uint64_t product;
            AFH_LOG(link, "%llx %d %d %d", (uint64_t)((unsigned __int128)huge * huge >> 64),
                    __builtin_mul_overflow(huge, huge, &product), (int8_t)(eleven * 20), (int)half);
            """,
            "",
            "CFLAGS=" + flags)
        .onEvent(EVENT);
    assertThat(logged())
        .containsExactly(
            "ababcdefghijknopqrstuvwxyz",
            "cdefghijklmlmnopqrstuvwxyz",
            "-----------jknopqrstuvwxyz",
            "cde--------jknopqrstuvwxyz",
            "0 1 1 26",
            "fdbac097c8dc5acc 1 -36 -2");
  }

  @Test
  void theLogFormatsAsTheSystemsPrintfDoes() throws Exception {
    Path printf = Prerequisites.program("printf", "coreutils");
    List<String> calls = new ArrayList<>();
    StringBuilder formats = new StringBuilder();
    List<String> values = new ArrayList<>();
    for (List<String> kind :
        List.of(
            List.of("%d %i %5d %-5d %05d %+d %.3d %8.3d %.0d", "0 7 -42 2147483647"),
            List.of("%u %x %X %o %#x %#o %08x %#010x %#X %#.3o", "0 8 255 4294967295U"),
            List.of("%lld %20lld %llx", "-9223372036854775807LL 5000000000LL"),
            List.of(
                "%f %.0f %.2f %8.3f %08.2f %+.1f %e %.2E %g %.3g %G %012g",
                "0.0 0.5 2.5 -0.375 0.00006103515625 999999.5 123456789.0"),
            List.of("%s %6s %-6s %.2s", "\"wifi\""))) {
      for (String value : kind.get(1).split(" ", -1)) {
        String[] conversions = kind.get(0).split(" ", -1);
        String format = "[" + String.join("|", conversions) + "]%%";
        calls.add(
            "AFH_LOG(link, \"" + format + "\"" + (", " + value).repeat(conversions.length) + ");");
        formats.append(format).append("\\n");
        IntStream.range(0, conversions.length)
            .forEach(index -> values.add(value.replaceAll("\"|LL|U", "")));
      }
    }
    start("", String.join("\n", calls), "").onEvent(EVENT);
    assertThat(logged())
        .isEqualTo(
            Afh.execute(folder, "env", "LC_ALL=C", printf, formats, values)
                .succeeded()
                .out()
                .lines()
                .toList());
  }

  @Test
  void theLogSurvivesMisuseAndCanNeitherSteerNorFloodATerminal() throws Exception {
    start(
            "",
            """
            AFH_LOG(link, "%c %hhd %*d %s %s\\n", 'x', 255, 3, 1, (char *)0, (char *)0x7FFFFFFF);
            AFH_LOG(link, "%d %n %d", 1, &state, 2);
            AFH_LOG(link, "\\033[2J\\nerror: forged");
            AFH_LOG(link, "%999999999d", 1);
            for (int line = 0; line < 5000; line++) AFH_LOG(link, "again");
            """,
            "")
        .onEvent(EVENT);
    assertThat(logged())
        .startsWith("x -1   1 (null) (bad address)", "1 %n %d")
        .hasSize(1001)
        .endsWith("c has logged 1,000 lines; the rest are left out")
        .allMatch(line -> line.matches("\\P{Cntrl}{1,300}"));
  }

  @Test
  void memoryGrowsUpToTheCapAndNoFurther() throws Exception {
    start(
            "",
            """
            int to_cap = 256 - __builtin_wasm_memory_size(0);
            AFH_LOG(link, "%d", (int)__builtin_wasm_memory_grow(0, to_cap + 1));
            __builtin_wasm_memory_grow(0, to_cap);
            AFH_LOG(link, "%d", (int)__builtin_wasm_memory_grow(0, 1));
            AFH_LOG(link, "%d", (int)__builtin_wasm_memory_grow(0, 0x7FFFFFFF));
            AFH_LOG(link, "%d", (int)__builtin_wasm_memory_grow(0, -1));
            AFH_LOG(link, "%d KiB", (int)__builtin_wasm_memory_size(0) * 64);
            """,
            "")
        .onEvent(EVENT);
    assertThat(logged()).containsExactly("-1", "-1", "-1", "-1", "16384 KiB");
  }
}
