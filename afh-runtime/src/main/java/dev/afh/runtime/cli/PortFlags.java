package dev.afh.runtime.cli;

import dev.afh.io.settings.Mapping;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that open a board. */
final class PortFlags {
  @Option(
      names = "--port",
      paramLabel = "DEVICE|tcp:HOST:PORT|unix:PATH",
      description = "A device from 'afh ports', or the address from 'afh emulate'.")
  private @Nullable String port;

  @Option(names = "--baud", paramLabel = "N", description = "Default: 1000000, as in hci_uart.")
  private @Nullable String baud;

  Mapping over(Mapping keys) {
    return Flags.over(Flags.over(keys, "--port", port), "--baud", baud);
  }
}
