package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Fields;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/** What hosts without cryptography of their own make their addresses and keys with. */
final class CryptoCommands {
  private static final int BLOCK_BYTES = 16;
  private static final SecureRandom RANDOM = new SecureRandom();

  private CryptoCommands() {}

  static byte[] random() {
    byte[] bytes = new byte[Long.BYTES];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  /** One block of AES-128. HCI has the key and both blocks backwards. */
  @SuppressWarnings("InsecureCryptoUsage") // The specification asks for the bare cipher.
  static byte[] encrypt(Fields fields) {
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(
          Cipher.ENCRYPT_MODE, new SecretKeySpec(reversed(fields.octets(BLOCK_BYTES)), "AES"));
      return reversed(cipher.doFinal(reversed(fields.octets(BLOCK_BYTES))));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java has AES", e);
    }
  }

  private static byte[] reversed(byte[] bytes) {
    byte[] reversed = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      reversed[i] = bytes[bytes.length - 1 - i];
    }
    return reversed;
  }
}
