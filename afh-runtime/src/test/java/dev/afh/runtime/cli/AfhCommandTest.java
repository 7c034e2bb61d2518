package dev.afh.runtime.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.WallClock;
import dev.afh.runtime.wiring.Installation;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exit codes and messages, in an installation without plugins. */
class AfhCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path home;

  private int run(Writer output, String commandLine) {
    return new AfhCommand(
            new Terminal(output, new PrintWriter(err), false),
            new Installation(home),
            WallClock.SYSTEM)
        .execute(commandLine.split(" ", -1));
  }

  @Test
  void helpGoesToTheOutputAndAMissingCommandToTheErrors() {
    assertThat(run(out, "trace --help")).isZero();
    assertThat(err.toString()).isEmpty();
    assertThat(run(out, "trace")).isEqualTo(2);
    assertThat(err.toString()).contains("Usage: afh trace", "convert").isEqualTo(out.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          trace inof          | did you mean 'info'?            | See 'afh trace --help'.
          policies --fromat=x | unknown option '--fromat'       | See 'afh policies --help'.
          policies --plugins= | --plugins is empty              | or . for the current one
          plugin check no.jar | no.jar: there is no such plugin | 'mvn package' or 'make'
          """)
  void badUsageExitsWithTwoAndARemedy(String commandLine, String problem, String remedy) {
    assertThat(run(out, commandLine)).isEqualTo(2);
    assertThat(err.toString()).startsWith("error: ").contains(problem, remedy);
    assertThat(out.toString()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "scenarios, No space left, 1",
    "--version, No space left, 1",
    "scenarios, Broken pipe, 0"
  })
  void aFailedOutputIsReportedOnceButAClosedPipeIsNot(String command, String cause, int lines) {
    Writer failing =
        new Writer() {
          @Override
          public void write(char[] text, int offset, int length) throws IOException {
            throw new IOException(cause);
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    assertThat(run(failing, command)).isEqualTo(1);
    assertThat(err.toString().lines())
        .hasSize(lines)
        .allMatch(line -> line.contains("cannot write the output: " + cause));
  }
}
