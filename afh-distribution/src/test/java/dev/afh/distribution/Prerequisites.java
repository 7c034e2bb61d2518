package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What some tests need from the machine. */
final class Prerequisites {
  private Prerequisites() {}

  /** Skips the test without the program, or fails it where every program is required. */
  static Path program(String name, String debianPackage) {
    Optional<Path> found =
        Splitter.on(File.pathSeparator)
            .splitToStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    String reason = "needs the program '" + name + "', from the Debian package " + debianPackage;
    require(found.isPresent(), reason);
    return found.orElseThrow();
  }

  /** The same for an npm package, as a script in the folder {@code user} would find it. */
  static void nodePackage(String name, Path user, Path scratch)
      throws IOException, InterruptedException {
    program("node", "nodejs");
    String lookUp = "require.resolve(process.argv[1], {paths: [process.argv[2]]})";
    require(
        Afh.execute(scratch, "node", "-e", lookUp, name, user).code() == 0,
        "needs npm's " + name + ", in " + user + " or on NODE_PATH; .ci/run installs it");
  }

  /** The same for a package of PyPI, as the first python3 on the PATH would find it. */
  static void pythonPackage(String name, Path scratch) throws IOException, InterruptedException {
    program("python3", "python3");
    require(
        Afh.execute(scratch, "python3", "-c", "import " + name).code() == 0,
        "needs PyPI's " + name + ", for the first python3 on the PATH; .ci/run installs it");
  }

  private static void require(boolean isThere, String reason) {
    if (Boolean.getBoolean("afh.requirePrograms")) {
      assertThat(isThere).as(reason).isTrue();
    }
    assumeTrue(isThere, reason);
  }

  /** A real recording. They belong to others, so the project does not hold them. */
  static Path recording(String name) {
    String folder = System.getProperty("afh.recordings", "");
    assumeTrue(!folder.isEmpty(), "needs -Dafh.recordings=DIR, a folder with " + name);
    return Path.of(folder, name);
  }

  /** The folder with the kernel and initramfs of a {@link LinuxGuest}. */
  static Path linuxImage() {
    program("qemu-system-x86_64", "qemu-system-x86");
    program("cpio", "cpio");
    String folder = System.getProperty("afh.linux", "");
    require(!folder.isEmpty(), "needs -Dafh.linux=DIR, a folder that '.ci/linux-guest DIR' wrote");
    return Afh.CHECKOUT.resolve(folder);
  }
}
