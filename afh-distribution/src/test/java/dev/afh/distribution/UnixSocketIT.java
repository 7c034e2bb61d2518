package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code unix:PATH} as where afh listens, and as its port. */
class UnixSocketIT {
  @TempDir Path folder;

  @Test
  void aHostRunsThroughTheProxyAndNoFileIsLeft() throws IOException {
    Path board = folder.resolve("board");
    Path hci = folder.resolve("hci");
    try (Afh.Running emulator =
        new Afh.Running("emulate", "--listen", "unix:" + board, "--speed=10")) {
      emulator.awaitErr("afh run --port unix:" + board, 1);
      try (Afh.Running proxy =
          new Afh.Running("proxy", "--port", "unix:" + board, "--listen", "unix:" + hci)) {
        proxy.awaitErr("listening on unix:" + hci, 1);
        assertThat(permissions(hci)).isEqualTo("rw-rw----");
        Afh.run(
                "run",
                "--port",
                "unix:" + hci,
                "--peer",
                Emulator.PEER,
                "--duration=2s",
                "--policy=noafh")
            .succeeded();
        Afh.Outcome outcome = proxy.interrupt().succeeded();
        assertThat(outcome.out()).contains(Emulator.PEER);
        assertThat(outcome.err()).doesNotContain("beyond this machine");
      }
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aLiveAfhIsNotDisturbedAndAKilledOneIsReplaced(@TempDir Path logs) throws Exception {
    Path socket = folder.resolve("s");
    Path log = logs.resolve("err");
    Process first =
        new ProcessBuilder(
                Afh.words(
                    "sh",
                    "-c",
                    "umask 0; exec \"$@\"",
                    "-",
                    Afh.LAUNCHER,
                    "emulate",
                    "--listen",
                    "unix:" + socket))
            .redirectError(log.toFile())
            .start();
    try {
      Afh.eventually(() -> Files.readString(log).contains("A virtual"));
      assertThat(permissions(socket)).isEqualTo("rw-rw----");
      assertRefused(socket, "another afh listens there");
      assertThat(Files.readAllLines(log)).hasSize(1);
    } finally {
      first.destroyForcibly().waitFor();
    }
    assertThat(socket).exists();
    try (Afh.Running second = new Afh.Running("emulate", "--listen", "unix:" + socket)) {
      second.awaitErr("A virtual", 1);
      assertRefused(socket, "another afh listens there");
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void whatIsNotAStaleSocketIsLeftAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "mine");
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("nowhere"));
    Path socket = folder.resolve("socket");
    try (ServerSocketChannel other = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      other.bind(UnixDomainSocketAddress.of(socket));
      assertRefused(socket, "another program listens there");
    }
    assertRefused(file, "it exists, and is no socket");
    assertRefused(link, "it exists, and is no socket");
    assertRefused(folder.resolve("absent/s"), "its folder does not exist");
    assertRefused(folder.resolve("s".repeat(100)), "a socket's path may have at most 90 bytes");
    assertThat(Afh.run("emulate", "--listen", "unix:").err())
        .contains("--listen", "write unix:PATH");
    assertThat(file).hasContent("mine");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("file", "link", "socket");
  }

  private static void assertRefused(Path socket, String reason) {
    Afh.Outcome outcome = Afh.run("emulate", "--listen", "unix:" + socket);
    assertThat(outcome.code()).isNotZero();
    assertThat(outcome.err()).contains("cannot listen on unix:" + socket + " (" + reason + ")");
  }

  private static String permissions(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }
}
