package dev.afh.distribution;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A socat pair of pseudo-terminals, whose far end a second socat joins to a virtual board. */
final class PseudoTerminals implements AutoCloseable {
  final Path device;
  private final List<Process> processes = new ArrayList<>();

  PseudoTerminals(Path folder, Emulator board) throws IOException {
    Prerequisites.program("socat", "socat");
    device = folder.resolve("ttyA");
    Path far = folder.resolve("ttyB");
    socat("pty,raw,echo=0,link=" + device, "pty,raw,echo=0,link=" + far);
    Afh.eventually(() -> Files.exists(device) && Files.exists(far));
    socat(far + ",raw,echo=0", board.port() + ",nodelay");
  }

  private void socat(String one, String other) throws IOException {
    processes.add(
        new ProcessBuilder("socat", one, other)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start());
  }

  /** As pulling the plug. */
  @Override
  public void close() {
    processes.forEach(Process::destroy);
    processes.forEach(process -> process.onExit().join());
  }
}
