package dev.afh.firmware.hci;

/**
 * A device heard while scanning.
 *
 * @param name empty text if it gave none
 */
public record Advertiser(
    Address address, Address.Type type, boolean isConnectable, String name, int rssiDbm) {

  /** What two reports of one device say together. The name often comes in a scan response. */
  public Advertiser updatedBy(Advertiser later) {
    return new Advertiser(
        address,
        later.type,
        isConnectable || later.isConnectable,
        later.name.isEmpty() ? name : later.name,
        later.rssiDbm);
  }
}
