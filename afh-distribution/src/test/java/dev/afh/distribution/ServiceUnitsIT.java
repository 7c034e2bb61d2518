package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The systemd units and the attach script, as far as they need no kernel. See {@link LinuxIT}. */
@EnabledOnOs(OS.LINUX)
class ServiceUnitsIT {
  private static final Path ATTACH = Afh.INSTALLATION.resolve("bin/afh-attach");
  private static final List<String> UNITS = List.of("afh-proxy.service", "afh-attach.service");

  @TempDir Path folder;

  @Test
  void systemdFindsNoFaultInTheUnits() throws Exception {
    Prerequisites.program("systemd-analyze", "systemd");
    // It looks for the programs, and the checkout's path may have spaces.
    Path home = Files.createSymbolicLink(folder.resolve("home"), Afh.INSTALLATION);
    for (String unit : UNITS) {
      Files.writeString(
          folder.resolve(unit),
          Files.readString(home.resolve("share/systemd/" + unit))
              .replace("/opt/afh", home.toString()));
    }

    Afh.Outcome outcome = Afh.execute(folder, "systemd-analyze", "verify", UNITS);
    Files.delete(home);

    // Most faults leave the exit code at 0. It also speaks of this machine's own units.
    assertThat(outcome.out() + outcome.err()).doesNotContain("afh-");
    outcome.succeeded();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "unix:", "tcp:5285", "/run/afh/hci.sock"})
  void theScriptNamesTheAddressesThatItTakes(String address) throws Exception {
    Afh.Outcome outcome = Afh.execute(folder, ATTACH, address);

    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains("error:", "unix:PATH", "tcp:HOST:PORT").hasLineCount(1);
  }

  @Test
  void theScriptNamesThePackageOfAMissingProgram() throws Exception {
    Files.copy(Prerequisites.program("socat", "socat"), folder.resolve("socat"));

    Afh.Outcome outcome = Afh.execute(folder, "env", "PATH=" + folder, ATTACH, "tcp:127.0.0.1:0");

    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.err())
        .isEqualTo("error: btattach was not found; install the package bluez\n");
  }
}
