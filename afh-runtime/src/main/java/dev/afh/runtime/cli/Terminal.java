package dev.afh.runtime.cli;

import com.google.common.base.Strings;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The user's end: results go to one stream, progress and warnings to the other, and Ctrl-C comes
 * back.
 */
public final class Terminal implements Warnings {
  static final String WARNING = "warning: ";

  private static final int BAR_WIDTH = 30;
  private static final String ERASE_BELOW = "\r\u001B[J";
  private static final String LINE_UP = "\u001B[A";

  // Lines that wrapped could not be counted, and so not erased.
  private static final String WRAP_OFF = "\u001B[?7l";
  private static final String WRAP_ON = "\u001B[?7h";

  private final Writer out;
  private final PrintWriter err;
  private final boolean isInteractive;
  private int drawnLines;
  private int shownPercent = -1;
  private volatile boolean catchesInterrupt;
  private volatile boolean isInterrupted;

  /** {@code isInteractive} says that {@code err} is a terminal, where lines can be redrawn. */
  public Terminal(Writer out, PrintWriter err, boolean isInteractive) {
    this.out = out;
    this.err = err;
    this.isInteractive = isInteractive;
  }

  /** Passes on Ctrl-C, and returns whether the command will end by itself in an orderly way. */
  public boolean interrupt() {
    isInterrupted = true;
    return catchesInterrupt;
  }

  /** Promises to end soon after the returned condition holds. */
  BooleanSupplier catchInterrupt() {
    catchesInterrupt = true;
    return () -> isInterrupted;
  }

  Writer out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  boolean isInteractive() {
    return isInteractive;
  }

  @Override
  public void warn(String message) {
    say(WARNING + message);
  }

  @Override
  public void log(String line) {
    say(line);
  }

  void error(String message) {
    say("error: " + message);
  }

  synchronized void say(String message) {
    erase();
    err.println(Text.printable(message));
    err.flush();
  }

  synchronized void progress(long done, long total) {
    int percent = (int) (100 * done / total);
    if (isInteractive && percent > shownPercent) {
      shownPercent = percent;
      redraw(
          List.of(
              Text.format(
                  "[%s] %,d of %,d runs",
                  Strings.padEnd("#".repeat(percent * BAR_WIDTH / 100), BAR_WIDTH, '.'),
                  done,
                  total)));
    }
  }

  /** Draws lines in place of those drawn last. */
  synchronized void redraw(List<String> lines) {
    err.print(erasure() + WRAP_OFF + String.join("\n", lines) + WRAP_ON);
    err.flush();
    drawnLines = lines.size();
  }

  /** Removes what was drawn last. */
  synchronized void erase() {
    err.print(erasure());
    err.flush();
    drawnLines = 0;
  }

  private String erasure() {
    return drawnLines == 0 ? "" : LINE_UP.repeat(drawnLines - 1) + ERASE_BELOW;
  }
}
