package dev.afh.runtime.cli;

import com.google.common.base.Strings;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.io.Warnings;
import java.io.PrintWriter;
import java.io.Writer;

/** The two output streams: results go to one, and progress, warnings and errors to the other. */
public final class Terminal implements Warnings {
  private static final int BAR_WIDTH = 30;
  private static final String ERASE_LINE = "\r\u001B[K";

  private final Writer out;
  private final PrintWriter err;
  private final boolean isInteractive;
  private int shownPercent = -1;

  /** {@code isInteractive} says that {@code err} is a terminal, where lines can be redrawn. */
  public Terminal(Writer out, PrintWriter err, boolean isInteractive) {
    this.out = out;
    this.err = err;
    this.isInteractive = isInteractive;
  }

  Writer out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  @Override
  public void warn(String message) {
    say("warning: " + message);
  }

  void error(String message) {
    say("error: " + message);
  }

  synchronized void say(String message) {
    endProgress();
    err.println(Text.printable(message));
    err.flush();
  }

  synchronized void progress(long done, long total) {
    int percent = (int) (100 * done / total);
    if (isInteractive && percent > shownPercent) {
      shownPercent = percent;
      String bar = Strings.padEnd("#".repeat(percent * BAR_WIDTH / 100), BAR_WIDTH, '.');
      err.print(Text.format("%s[%s] %,d of %,d runs", ERASE_LINE, bar, done, total));
      err.flush();
    }
  }

  synchronized void endProgress() {
    if (shownPercent >= 0) {
      shownPercent = -1;
      err.print(ERASE_LINE);
      err.flush();
    }
  }
}
