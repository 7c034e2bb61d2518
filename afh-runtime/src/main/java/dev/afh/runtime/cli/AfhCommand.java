package dev.afh.runtime.cli;

import dev.afh.firmware.BoardException;
import dev.afh.firmware.WallClock;
import dev.afh.io.InputException;
import dev.afh.io.Text;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.result.Version;
import dev.afh.runtime.wiring.Installation;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command: its subcommands, and how their errors become messages and exit codes. */
@Command(
    name = "afh",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = AfhCommand.Release.class,
    subcommands = {
      CompareCommand.class,
      SweepCommand.class,
      MergeCommand.class,
      TraceCommand.class,
      MapCommand.class,
      RunCommand.class,
      ProxyCommand.class,
      PortsCommand.class,
      ScanCommand.class,
      EmulateCommand.class,
      ExportCommand.class,
      PoliciesCommand.class,
      ScenariosCommand.class,
      PluginCommand.class,
      CompletionCommand.class
    },
    sortOptions = false,
    usageHelpAutoWidth = true,
    description = "Writes, compares and runs adaptive frequency hopping policies for Bluetooth LE.",
    footer = "%nExample:%n  afh compare --out results")
public final class AfhCommand {
  static final int SUCCESS = 0;
  static final int FAILURE = 1;
  static final int BAD_INPUT = 2;

  private final Terminal terminal;
  private final Installation installation;
  private final WallClock clock;
  private boolean hasOutputFailed;

  static final class Release implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"afh " + Version.CURRENT};
    }
  }

  public AfhCommand(Terminal terminal, Installation installation, WallClock clock) {
    this.clock = clock;
    this.terminal = terminal;
    this.installation = installation;
  }

  /** Runs a command line, and returns its exit code. */
  public int execute(String... arguments) {
    // A PrintWriter straight onto the output would hide a failed write.
    StringWriter help = new StringWriter();
    CommandLine commandLine =
        new CommandLine(this)
            .setExpandAtFiles(false)
            .setOut(new PrintWriter(help))
            .setErr(terminal.err())
            .setParameterExceptionHandler((problem, unused) -> refuseUsage(problem))
            .setExecutionExceptionHandler((problem, command, parsed) -> fail(problem));

    try {
      int code = commandLine.execute(arguments);
      terminal.out().append(help.toString()).flush();
      return code;
    } catch (IOException e) {
      // A command that met this failure has reported it.
      return hasOutputFailed ? FAILURE : fail(e);
    } catch (OutOfMemoryError e) {
      return fail(e);
    }
  }

  Terminal terminal() {
    return terminal;
  }

  /** What the live commands wait by. */
  WallClock clock() {
    return clock;
  }

  Installation installation() {
    return installation;
  }

  private int refuseUsage(ParameterException problem) {
    CommandLine command = problem.getCommandLine();
    String message = String.valueOf(problem.getMessage());
    if (problem instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String typed = unmatched.getUnmatched().get(0);
      if (unmatched.isUnknownOption()) {
        message =
            Text.unknown(
                "option",
                typed.replaceFirst("=.*", ""),
                command.getCommandSpec().options().stream().map(OptionSpec::longestName).toList());
      } else if (!command.getSubcommands().isEmpty()) {
        message = Text.unknown("command", typed, command.getSubcommands().keySet());
      }
    } else if (!command.getSubcommands().isEmpty()) {
      command.usage(terminal.err());
      return BAD_INPUT;
    }
    terminal.error(message);
    terminal.say("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private int fail(Throwable problem) {
    if (problem instanceof InputException) {
      terminal.error(String.valueOf(problem.getMessage()));
      return BAD_INPUT;
    } else if (problem instanceof UncheckedIOException wrapper
        && wrapper.getCause() != null
        && wrapper.getCause().toString().equals(wrapper.getMessage())) {
      return fail(wrapper.getCause());
    } else if (problem instanceof UncheckedIOException
        || problem instanceof PolicyFailure
        || problem instanceof BoardException) {
      terminal.error(String.valueOf(problem.getMessage()));
    } else if (problem instanceof IOException output) {
      hasOutputFailed = true;
      // A reader such as head may close the pipe when it has seen enough.
      if (!"Broken pipe".equals(output.getMessage())) {
        terminal.error(
            "cannot write the output: "
                + Text.reason(output)
                + "; free some space, or write elsewhere");
      }
    } else if (problem instanceof OutOfMemoryError) {
      terminal.error("out of memory; allow more, as with AFH_JAVA_OPTS=-Xmx8g");
    } else {
      terminal.error("this is a fault in afh; please report it with the lines below");
      problem.printStackTrace(terminal.err());
    }
    return FAILURE;
  }
}
