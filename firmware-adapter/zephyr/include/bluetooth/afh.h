/* SPDX-License-Identifier: Apache-2.0 */

/**
 * @file
 * @brief Control of adaptive frequency hopping at run time. CONFIG_AFH works without any of it.
 *
 * Any thread may call these, also before bt_enable(). None waits. A change starts the policy
 * afresh, and reaches the controller once a second has passed since the last map. In a map, bit n
 * stands for data channel n.
 */

#ifndef BLUETOOTH_AFH_H_
#define BLUETOOTH_AFH_H_

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct net_buf_simple;

/** The counts are of all links since the start, and wrap. */
struct bt_afh_status {
	/** The map that the controller last took. */
	uint64_t map;
	/** The channels that neither the export nor the application has blocked. */
	uint64_t allowed_channels;
	/** The central's packets, counting every try. */
	uint32_t transmitted;
	/** Those that the peripheral acknowledged. */
	uint32_t acknowledged;
	/** Maps that the controller took. */
	uint32_t updates;
	/** Maps that it refused. */
	uint32_t refused_updates;
	/** Reports that the thread was too late for. */
	uint32_t dropped_reports;
	/** The links that have a say in the map. */
	uint8_t links;
	/** Whether the policy's maps are sent. */
	bool is_enabled;
	/** Whether the controller has agreed to report, which it is asked at the first link. */
	bool has_reports;
};

/**
 * @brief Read the status.
 *
 * @param status Is filled.
 */
void bt_afh_get_status(struct bt_afh_status *status);

/**
 * @brief Switch the policy on or off. It is on at the start.
 *
 * While it is off, the links use all allowed channels, and are still counted and logged.
 *
 * @param is_enabled Whether the policy's maps are sent.
 */
void bt_afh_set_enabled(bool is_enabled);

/**
 * @brief Block data channels, beside those that the export blocks.
 *
 * @param channels A map, which replaces that of the last call. 0 blocks none.
 *
 * @retval 0 Success.
 * @retval -EINVAL A bit above 36 is set.
 * @retval -ERANGE Fewer channels would be left than the export's min_channels. Nothing has changed.
 */
int bt_afh_block_channels(uint64_t channels);

/**
 * @brief Block the data channels within 11 MHz of Wi-Fi channels, such as the product's own.
 *
 * @param wifi_channels BIT(n) for each Wi-Fi channel n. It replaces the last call's. 0 blocks none.
 *
 * @retval 0 Success.
 * @retval -EINVAL A bit outside 1 to 13 is set.
 * @retval -ERANGE Fewer channels would be left than the export's min_channels. Nothing has changed.
 */
int bt_afh_block_wifi_channels(uint16_t wifi_channels);

/**
 * @brief Pass on a vendor event.
 *
 * Only a build with CONFIG_LTO needs this. There, a callback that the application gives to
 * bt_hci_register_vnd_evt_cb() replaces afh's, and must call this.
 *
 * @param event As the callback got it. It is not changed.
 *
 * @return Whether it was a QoS report.
 */
bool bt_afh_on_vendor_event(struct net_buf_simple *event);

#ifdef __cplusplus
}
#endif

#endif /* BLUETOOTH_AFH_H_ */
