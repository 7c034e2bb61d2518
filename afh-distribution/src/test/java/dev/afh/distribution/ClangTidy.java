package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.distribution.Afh.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The linter of C, with the project's checks. */
final class ClangTidy {
  /** The linker chooses the names __wrap_ and __real_, and Zephyr __packed. */
  static final String ALLOW_RESERVED_NAMES =
      "--checks=-bugprone-reserved-identifier,-cert-dcl37-c,-cert-dcl51-cpp";

  private ClangTidy() {}

  static void findsNothing(Path folder, Object... arguments)
      throws IOException, InterruptedException {
    Outcome lint =
        Afh.execute(
            folder,
            Prerequisites.program("clang-tidy", "clang-tidy"),
            "--quiet",
            "--config-file=" + Afh.CHECKOUT.resolve(".clang-tidy"),
            List.of(arguments));
    assertThat(lint.code()).as(lint.out() + lint.err()).isZero();
  }
}
