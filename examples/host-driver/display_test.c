/* The driver's unit tests. A simulated panel stands in for the board's UART and clock. */
#include "display.h"

#include <check.h>
#include <panelcheck/panelcheck.h>

static pnl_sim *panel;

void uart_send(const uint8_t *bytes, size_t length)
{
    ck_assert_int_eq(pnl_sim_write(panel, bytes, length), PNL_OK);
}

bool uart_receive(uint8_t *byte)
{
    return pnl_sim_read(panel, byte, 1) == 1;
}

void delay_ms(uint32_t milliseconds)
{
    ck_assert_int_eq(pnl_sim_advance(panel, milliseconds * UINT64_C(1000)), PNL_OK);
}

static void connect_panel(void)
{
    panel = pnl_sim_create("unicview", (const char *[]){"width=320", "height=240", NULL});
    ck_assert_msg(panel, "%s", pnl_last_error());
}

/* Every test also shows that the driver broke no rule. */
static void disconnect_panel(void)
{
    pnl_sim_finish(panel);
    ck_assert_msg(pnl_sim_finding_count(panel) == 0, "%s", pnl_sim_finding_text(panel, 0));
    pnl_sim_destroy(panel);
}

START_TEST(a_temperature_is_shown)
{
    const char *text = NULL;
    ck_assert_int_eq(
        pnl_sim_add_object(panel, "numeric_display vp=0x10 at=20,20 digits=2 decimals=1"), PNL_OK);
    display_write(0x10, 215);
    delay_ms(200);
    ck_assert_int_eq(pnl_sim_get_text(panel, "text[0x10]", &text), PNL_OK);
    ck_assert_str_eq(text, "21.5");
}
END_TEST

START_TEST(a_value_is_read)
{
    uint16_t value = 0;
    pnl_sim_set(panel, "vp[0x20]", (uint32_t[]){0x1234}, 1);
    ck_assert(display_read(0x20, &value));
    ck_assert_uint_eq(value, 0x1234);
}
END_TEST

START_TEST(a_button_is_heard)
{
    uint16_t vp = 0;
    uint16_t value = 0;
    pnl_sim_add_object(panel, "set_value page=2 area=0,0,99,49 vp=0x30 value=7");
    display_show_page(2);
    delay_ms(200);
    pnl_sim_tap(panel, 50, 25);
    delay_ms(200);
    ck_assert(display_poll(&vp, &value));
    ck_assert(vp == 0x30 && value == 7);
}
END_TEST

START_TEST(a_warning_is_red)
{
    static const uint16_t red_box[] = {4, 1, 0, 0, 99, 99, 0xF800};
    const uint32_t *pixels = NULL;
    pnl_sim_add_object(panel, "graphics vp=0x100 area=0,0,99,99");
    for (size_t i = 0; i < sizeof red_box / sizeof *red_box; i++) {
        display_write((uint16_t)(0x100 + i), red_box[i]);
    }
    delay_ms(200);
    ck_assert_int_eq(pnl_sim_pixels(panel, &pixels), PNL_OK);
    ck_assert_uint_eq(pixels[50 * pnl_sim_width(panel) + 50], 0xFF0000);
}
END_TEST

START_TEST(a_backlight_in_percent_is_a_mistake)
{
    display_set_backlight(100);
    ck_assert_pstr_eq(pnl_sim_finding_rule(panel, 0), "register/value");
    ck_assert(pnl_sim_finding_is_documented(panel, 0));
    pnl_sim_clear_findings(panel);
}
END_TEST

int main(void)
{
    Suite *suite = suite_create("display");
    TCase *tests = tcase_create("driver");
    tcase_set_timeout(tests, 60);
    tcase_add_checked_fixture(tests, connect_panel, disconnect_panel);
    tcase_add_test(tests, a_temperature_is_shown);
    tcase_add_test(tests, a_value_is_read);
    tcase_add_test(tests, a_button_is_heard);
    tcase_add_test(tests, a_warning_is_red);
    tcase_add_test(tests, a_backlight_in_percent_is_a_mistake);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
