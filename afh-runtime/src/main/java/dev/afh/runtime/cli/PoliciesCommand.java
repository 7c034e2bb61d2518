package dev.afh.runtime.cli;

import dev.afh.runtime.plugin.PolicyReport;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "policies",
    description = "Lists the policies, with their origin, settings, defaults and presets.",
    footer = "%nExample:%n  afh policies --plugins my-plugins")
final class PoliciesCommand extends Subcommand {
  @Mixin private PluginOptions plugins = new PluginOptions();

  @Option(names = "--format", paramLabel = "table|json", description = "Default: table.")
  private String format = "table";

  @Override
  public Integer call() throws IOException {
    boolean wantsJson = Flags.wantsJson(format);
    PolicyReport report = new PolicyReport(wire(plugins.folders()).policies().all());
    if (wantsJson) {
      report.writeJson(stdout());
    } else {
      report.writeText(stdout());
    }
    return AfhCommand.SUCCESS;
  }
}
