package dev.afh.io;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;

/**
 * What an output's name leads to.
 *
 * @param path the end of its symbolic links, which need not exist yet
 */
public record OutputTarget(Path path) {
  /** As many as Linux follows. */
  private static final int MAX_LINKS = 40;

  private static final Path DESCRIPTORS = Path.of("/dev/fd");

  /** Follows a name's links, but not past a descriptor, which is more than the file behind it. */
  public static OutputTarget of(Path name) throws IOException {
    Path path = name;
    for (int links = 0; Files.isSymbolicLink(path) && !isDescriptor(path); links++) {
      if (links == MAX_LINKS) {
        throw new FileSystemException(name.toString(), null, "its symbolic links form a loop");
      }
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    return new OutputTarget(path);
  }

  /** Whether it is a FIFO, a device or an open descriptor: written into, and never replaced. */
  public boolean isStream() {
    return isDescriptor(path) || (Files.exists(path) && !Files.isRegularFile(path));
  }

  /** Opens a stream. A FIFO waits for its reader. */
  public OutputStream openStream() throws IOException {
    if (!isDescriptor(path)) {
      return Files.newOutputStream(path, StandardOpenOption.WRITE);
    }
    // Opened anew, a redirected stream would have a second position, and overwrite itself.
    return switch (path.getFileName().toString()) {
      case "1" -> keptOpen(FileDescriptor.out);
      case "2" -> keptOpen(FileDescriptor.err);
      default -> reopenDescriptor();
    };
  }

  /** Whether two names would be written to the same file. */
  public boolean isSameAs(OutputTarget other) {
    return isSameFile(path, other.path)
        || (path.getFileName().equals(other.path.getFileName())
            && isSameFile(folder(), other.folder()));
  }

  Path folder() {
    return path.resolveSibling("");
  }

  static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException missing) {
      return false;
    }
  }

  private OutputStream reopenDescriptor() throws IOException {
    // A descriptor that the shell did not open for writing may be one of Java's own files.
    if (!Files.getPosixFilePermissions(path, LinkOption.NOFOLLOW_LINKS)
        .contains(PosixFilePermission.OWNER_WRITE)) {
      throw new AccessDeniedException(path.toString());
    }
    return Files.newOutputStream(path, StandardOpenOption.APPEND);
  }

  private static boolean isDescriptor(Path path) {
    return isSameFile(path.resolveSibling(""), DESCRIPTORS);
  }

  private static OutputStream keptOpen(FileDescriptor descriptor) {
    return new FileOutputStream(descriptor) {
      @Override
      public void close() {}
    };
  }
}
