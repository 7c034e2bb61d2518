package dev.afh.runtime.cli;

import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.TextTable;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.runtime.source.scenario.Scenarios;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "scenarios",
    description = "Lists the built-in scenarios, or prints one as YAML.",
    footer = "%nExample:%n  afh scenarios fast-dynamics > mine.yaml")
final class ScenariosCommand extends Subcommand {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "The scenario to print.")
  private @Nullable String name;

  @Override
  public Integer call() throws IOException {
    Place place = Place.named("scenarios");
    if (name != null) {
      stdout()
          .write(
              Scenarios.text(
                  Values.oneOf(
                      new Node.Scalar("NAME", place, name), "scenario", Scenarios.BUILT_IN)));
      return AfhCommand.SUCCESS;
    }
    TextTable table = new TextTable("lrl");
    table.row("scenario", "length", "interference");
    for (String builtIn : Scenarios.BUILT_IN) {
      Scenario scenario = Scenarios.load(builtIn, place, terminal()).scenario();
      table.row(builtIn, Durations.format(scenario.duration()), scenario.description());
    }
    table.line("");
    table.line("'afh scenarios NAME' prints one as YAML, to start your own from.");
    table.writeTo(stdout());
    return AfhCommand.SUCCESS;
  }
}
