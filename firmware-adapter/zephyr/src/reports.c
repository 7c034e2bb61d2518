/* SPDX-License-Identifier: Apache-2.0 */

/* Asks the controller for a QoS report of each connection event. */

#include <zephyr/bluetooth/hci.h>
#include <zephyr/logging/log.h>
#include <zephyr/sys/byteorder.h>

#include "afh_internal.h"

LOG_MODULE_DECLARE(afh, CONFIG_AFH_LOG_LEVEL);

#define QOS_REPORT_ENABLE 0xFD04

#define COMPANY_NORDIC           0x0059
#define COMPANY_LINUX_FOUNDATION 0x05F1

/* Another maker's controller could take the vendor opcode for anything. */
static bool may_have_reports(void)
{
	struct net_buf *answer;

	if (IS_ENABLED(CONFIG_BT_LL_SOFTDEVICE) || IS_ENABLED(CONFIG_BT_LL_SW_SPLIT)) {
		return IS_ENABLED(CONFIG_BT_LL_SOFTDEVICE) ||
		       IS_ENABLED(CONFIG_AFH_CONTROLLER_REPORTS);
	}
	if (bt_hci_cmd_send_sync(BT_HCI_OP_READ_LOCAL_VERSION_INFO, NULL, &answer) != 0) {
		return false;
	}

	const struct bt_hci_rp_read_local_version_info *version = (const void *)answer->data;
	const uint16_t company = sys_le16_to_cpu(version->manufacturer);

	net_buf_unref(answer);
	return company == COMPANY_NORDIC || company == COMPANY_LINUX_FOUNDATION;
}

static bool turn_on(void)
{
#ifdef AFH_HAS_COMMAND_ALLOC
	struct net_buf *command = bt_hci_cmd_alloc(K_FOREVER);
#else
	struct net_buf *command = bt_hci_cmd_create(QOS_REPORT_ENABLE, 1);
#endif

	if (command == NULL) {
		return false;
	}
	net_buf_add_u8(command, 1);
	return bt_hci_cmd_send_sync(QOS_REPORT_ENABLE, command, NULL) == 0;
}

/* A controller that has agreed once is asked again, as bt_disable() turns the reports off. */
void afh_enable_reports(void)
{
	static bool was_asked;

	if (afh_status.has_reports) {
		(void)turn_on();
	} else if (!was_asked) {
		was_asked = true;
		afh_status.has_reports = may_have_reports() && turn_on();
		if (!afh_status.has_reports) {
			LOG_WRN("No AFH, as the controller has no QoS reports; build it with "
				"CONFIG_AFH_CONTROLLER_REPORTS=y, or Nordic's with "
				"CONFIG_BT_CTLR_SDC_QOS_CONN_EVENT_REPORT=y");
		}
	}
}
