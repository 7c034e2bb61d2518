package dev.afh.distribution;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.distribution.Afh.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder that {@code afh export} wrote, and the ways to build and check it. */
record ExportedC(Path folder) {
  static final Path FIXTURES = Afh.CHECKOUT.resolve("afh-distribution/src/test/resources/export");
  static final String AGREES = "the same maps";
  static final List<String> WARNINGS =
      List.of("-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wdouble-promotion", "-Werror");

  static final List<String> SANITIZERS =
      List.of(
          "-O0",
          "-ffp-contract=off",
          "-fsanitize=address,undefined,float-cast-overflow",
          "-fno-sanitize-recover=all");

  static ExportedC of(Path scratch, Object... arguments) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "export");
    Afh.run("export", List.of(arguments), "--out", folder).succeeded();
    return new ExportedC(folder);
  }

  /** Builds a plugin from one source, in a project of {@code afh plugin new}. */
  static Path plugin(Path scratch, String source, String... makeVariables) throws Exception {
    Prerequisites.program("clang", "clang");
    Prerequisites.program("wasm-ld", "lld");
    Path project = Files.createTempDirectory(scratch, "c").resolve("project");
    Afh.run("plugin", "new", project, "--language", "c").succeeded();
    Files.writeString(project.resolve("policy.c"), source);
    Afh.execute(project, Prerequisites.program("make", "make"), List.of(makeVariables)).succeeded();
    return project.resolve("project.wasm");
  }

  /** Makes room for so many links, as a user may in afh_config.h. */
  ExportedC withLinks(int links) throws IOException {
    Path config = folder.resolve("afh_config.h");
    Files.writeString(
        config, Files.readString(config).replaceAll("(#define AFH_MAX_LINKS) \\d+", "$1 " + links));
    return this;
  }

  /** Builds the library with a program, under the sanitizers. */
  Path compile(Path program) throws IOException, InterruptedException {
    Path built = folder.resolve("program");
    try (Stream<Path> files = Files.list(folder)) {
      Afh.execute(
              folder,
              Prerequisites.program("gcc", "gcc"),
              WARNINGS,
              SANITIZERS,
              "-I.",
              files.filter(file -> file.toString().endsWith(".c")).toList(),
              program,
              "-o",
              built)
          .succeeded();
    }
    return built;
  }

  Outcome checkOnHost() throws IOException, InterruptedException {
    return Afh.execute(folder, compile(Path.of("example/check.c")), "example/vector.txt");
  }

  Outcome checkOnCortexM4() throws IOException, InterruptedException {
    return runOnCortexM4(List.of("--maps-only"));
  }

  /** Also prints the {@link #counts}, which takes much longer. */
  Outcome measureOnCortexM4() throws IOException, InterruptedException {
    return runOnCortexM4(List.of());
  }

  private Outcome runOnCortexM4(List<String> flags) throws IOException, InterruptedException {
    Prerequisites.program("arm-none-eabi-gcc", "gcc-arm-none-eabi");
    Prerequisites.program("qemu-system-arm", "qemu-system-arm");
    return Afh.execute(
        folder, Afh.CHECKOUT.resolve("afh-benchmarks/cortex-m4/check"), flags, folder);
  }

  /** Returns what the check printed. */
  static String agreed(Outcome check) {
    assertThat(check.code()).as(check.out() + check.err()).isZero();
    assertThat(check.out()).contains(AGREES).doesNotContain(" 0 updates");
    return check.out();
  }

  /** The figures that the check on the Cortex-M4 prints, by name. */
  static Map<String, Integer> counts(String printed) {
    return Pattern.compile("(?m)^(\\w+) (\\d+)$")
        .matcher(printed)
        .results()
        .collect(toMap(line -> line.group(1), line -> Integer.valueOf(line.group(2))));
  }
}
