package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** All the C in the repository is formatted and linted. */
class CSourcesIT {
  private static final Path API = Afh.CHECKOUT.resolve("afh-api/src/main/resources/dev/afh/api");

  @TempDir Path scratch;

  @Test
  void clangFormatChangesNothing() throws Exception {
    Path format = Prerequisites.program("clang-format", "clang-format");
    Afh.execute(scratch, format, "--dry-run", "-Werror", sources(".*\\.[ch]")).succeeded();
  }

  @Test
  void clangTidyFindsNothing() throws Exception {
    Path compiler = Prerequisites.program("arm-none-eabi-gcc", "gcc-arm-none-eabi");
    Path library = Path.of(Afh.execute(scratch, compiler, "-print-file-name=libc.a").out().strip());
    // Only an export has the headers that are written for each policy.
    Path project = scratch.resolve("mine");
    Afh.run("plugin", "new", project, "--language", "c").succeeded();
    Path plugin = ExportedC.plugin(scratch, Files.readString(project.resolve("policy.c")));
    ExportedC export = ExportedC.of(scratch, "mine", "--plugins", plugin, "--duration=1s");

    // The tests of the Zephyr module lint it, with their fakes.
    List<Path> all =
        sources(".*\\.c").stream()
            .filter(file -> !Afh.CHECKOUT.relativize(file).toString().contains("zephyr"))
            .toList();
    List<Path> central =
        all.stream()
            .filter(file -> file.toString().matches(".*afh_(central|shared_map).c"))
            .toList();
    for (int links : List.of(1, 4)) {
      ClangTidy.findsNothing(
          scratch,
          links == 1 ? all : central,
          "--",
          ExportedC.WARNINGS,
          "--target=thumbv7em-none-eabihf",
          "-isystem" + library.resolveSibling("../include"),
          "-DAFH_MAX_LINKS=" + links,
          "-I" + API,
          "-I" + export.folder());
    }
  }

  /** Build folders and the files that earlier releases wrote are left out. */
  private static List<Path> sources(String names) throws IOException {
    try (Stream<Path> files = Files.walk(Afh.CHECKOUT)) {
      List<Path> found =
          files
              .filter(file -> file.getFileName().toString().matches(names))
              .filter(
                  file ->
                      !Afh.CHECKOUT.relativize(file).toString().matches("(.*/)?(target|stored)/.*"))
              .toList();
      assertThat(found).hasSizeGreaterThan(5);
      return found;
    }
  }
}
