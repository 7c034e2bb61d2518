package dev.afh.api;

/** What only some links can tell. Every link tells transmitted and acknowledged packets. */
public enum Measurement {
  /** {@link ConnectionEvent#crcErrors()}. */
  CRC_ERRORS,
  /** {@link ConnectionEvent#rxTimeout()}. */
  RX_TIMEOUT,
  /** {@link ConnectionEvent#rssiDbm()}. */
  RSSI,
  /** {@link ChannelSelector#onSurvey}. Surveys are made only for a policy that requires them. */
  ENERGY
}
