package dev.afh.runtime.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class TerminalTest {
  private final StringWriter err = new StringWriter();

  private Terminal terminal(boolean isInteractive) {
    return new Terminal(Writer.nullWriter(), new PrintWriter(err), isInteractive);
  }

  @Test
  void progressIsDrawnOnceForEachPercentAndOnlyOnATerminal() {
    terminal(false).progress(1, 2);
    assertThat(err.toString()).isEmpty();
    Terminal terminal = terminal(true);
    List.of(500, 501, 499, 510).forEach(done -> terminal.progress(done, 1000));
    assertThat(err.toString()).contains("500 of 1,000 runs", "510 of").doesNotContain("501", "499");
  }

  @Test
  void aWarningErasesWhatWasDrawnAndCannotSteerTheTerminal() {
    Terminal terminal = terminal(true);
    terminal.redraw(List.of("status"));
    terminal.warn("a\u001B[2Jb");
    assertThat(err.toString()).endsWith("\r\u001B[Jwarning: a\\u001b[2Jb" + System.lineSeparator());
  }

  @Test
  void onlyACommandThatCatchesCtrlCEndsInOrder() {
    assertThat(terminal(false).interrupt()).isFalse();
    Terminal terminal = terminal(false);
    BooleanSupplier isStopped = terminal.catchInterrupt();
    assertThat(isStopped.getAsBoolean()).isFalse();
    assertThat(terminal.interrupt()).isTrue();
    assertThat(isStopped.getAsBoolean()).isTrue();
  }
}
