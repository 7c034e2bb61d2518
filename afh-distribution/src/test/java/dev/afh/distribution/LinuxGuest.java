package dev.afh.distribution;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;

/**
 * Debian's kernel, systemd and BlueZ in QEMU, with the installation's units and attach script. Its
 * network leads to one Unix socket and nowhere else.
 */
final class LinuxGuest implements AutoCloseable {
  private static final Pattern ANSWER = Pattern.compile("(?s)(.*?)status (\\d+)\n");
  private static final String PACK =
      """
      set -e
      mkdir -p more/opt/afh/bin
      cp -r "$1/share" more/opt/afh
      cp "$1/bin/afh-attach" more/opt/afh/bin
      cp "$2"/* more
      chmod -R 755 more
      chmod 644 more/opt/afh/share/systemd/*
      cd more
      find . | cpio --quiet -o -H newc -R 0:0 | cat "$3/initramfs" - >../initramfs
      """;

  private final Path console;
  private final Path answers;
  private final Process qemu;
  private int steps;

  /** {@code socket} is a name in {@code folder}. */
  LinuxGuest(Path image, Path folder, String socket) throws IOException, InterruptedException {
    Path scripts = Afh.CHECKOUT.resolve("afh-distribution/src/test/resources/linux");
    Afh.execute(folder, "sh", "-c", PACK, "sh", Afh.INSTALLATION, scripts, image).succeeded();
    console = Files.createFile(folder.resolve("console"));
    answers = folder.resolve("answers");
    qemu =
        new ProcessBuilder(
                Afh.words(
                    List.of("qemu-system-x86_64", "-accel", "tcg", "-m", 384),
                    List.of("-nodefaults", "-display", "none", "-no-reboot"),
                    List.of("-kernel", image.resolve("kernel"), "-initrd", "initramfs"),
                    "-append",
                    "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests no_timer_check"
                        + " systemd.journald.forward_to_console=1",
                    List.of("-serial", "file:console", "-serial", "stdio"),
                    List.of("-device", "virtio-net-pci,netdev=proxy,romfile=", "-netdev"),
                    "user,id=proxy,restrict=on,guestfwd=tcp:10.0.2.100:5285-cmd:socat -lf /dev/null -t 0 - UNIX-CONNECT:"
                        + socket))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(answers.toFile())
            .start();
  }

  /** Runs a line of shell with the functions of {@code linux/steps}, and returns its output. */
  String run(String line) throws IOException {
    awaitAnswer("booting");
    qemu.getOutputStream().write((line + "\n").getBytes(ISO_8859_1));
    qemu.getOutputStream().flush();
    steps++;
    MatchResult answer = awaitAnswer(line);
    assertThat(answer.group(2)).as("the status of '%s'", line).isEqualTo("0");
    return answer.group(1).strip();
  }

  /** The kernel's errors, and the journal. */
  String console() throws IOException {
    return Files.readString(console, ISO_8859_1);
  }

  private MatchResult awaitAnswer(String step) throws IOException {
    Awaitility.await(step)
        .pollInterval(Duration.ofMillis(50))
        .atMost(Duration.ofMinutes(3))
        .until(() -> answers().size() > steps || !qemu.isAlive());
    assertThat(qemu.isAlive()).as("QEMU runs: %s", Files.readString(answers, ISO_8859_1)).isTrue();
    return answers().get(steps);
  }

  private List<MatchResult> answers() throws IOException {
    return ANSWER.matcher(Files.readString(answers, ISO_8859_1)).results().toList();
  }

  @Override
  public void close() {
    qemu.destroyForcibly().onExit().join();
  }
}
