#include "base/memory_limit.h"
#include "base/names.h"
#include "base/pool.h"
#include "base/random.h"
#include "base/utf8.h"
#include "support/suites.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

START_TEST(repeated_names_get_a_suffix)
{
    static const char *const given[] = {"a", "a_2", "a", "a"}, *const kept[] = {"a", "a_2", "a_3",
                                                                                "a_4"};
    struct names names = {0};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        names_add(&names, given[i]);
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        ck_assert_uint_eq(names_find(&names, kept[i]), i);
    ck_assert_uint_eq(names_find(&names, "b"), NONE);
    names_free(&names);
}
END_TEST

START_TEST(control_characters_are_spelled_out)
{
    char out[64];
    utf8_make_printable(out, sizeof out, "é\033[2J\xc2\x9b\xff");
    ck_assert_str_eq(out, "é\\x1B[2J\\xC2\\x9B\\xFF");
}
END_TEST

START_TEST(overlong_forms_and_surrogates_are_invalid)
{
    ck_assert(utf8_is_valid("°€😀", 9));
    ck_assert(!utf8_is_valid("\xc0\xaf", 2));
    ck_assert(!utf8_is_valid("\xed\xa0\x80", 3));
    ck_assert(!utf8_is_valid("€", 2));
}
END_TEST

START_TEST(normal_quantiles_match_the_tables)
{
    ck_assert_double_eq_tol(normal_quantile(0.025), 1.959964, 1e-6);
    ck_assert_double_eq_tol(normal_quantile(1e-9), 5.997807, 1e-6);
}
END_TEST

static void count_visit(void *context, size_t index, size_t worker)
{
    ((int *)context)[index] += worker < 3;
}

static void do_nothing(void)
{
}

START_TEST(the_pool_runs_each_task_once_and_uses_threads_only_for_long_loops)
{
    int visits[100] = {0};
    struct pool *pool = pool_create(3, do_nothing);
    pool_run(pool, count_visit, visits, COUNT_OF(visits), 1000);
    ck_assert_uint_eq(pool_threads_used(pool), 1);
    for (int i = 0; i < 50; i++)
        pool_run(pool, count_visit, visits, COUNT_OF(visits), 100000000);
    ck_assert_uint_eq(pool_threads_used(pool), 3);
    for (size_t i = 0; i < COUNT_OF(visits); i++)
        ck_assert_int_eq(visits[i], 51);
    pool_destroy(pool);
}
END_TEST

static void write_under(const char *root, const char *folder, const char *name, const char *text)
{
    char path[256];
    snprintf(path, sizeof path, "%s%s/%s", root, folder, name);
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

START_TEST(the_least_limit_of_any_control_group_holds)
{
    char root[] = "/tmp/rfnltiso-XXXXXX";
    ck_assert(mkdtemp(root));
    ck_assert_double_gt(memory_available(root), 1e7);
    write_under(root, "/proc/self", "cgroup", _i ? "4:cpu:/\n3:memory:/a/b\n" : "0::/a/b\n");
    write_under(root, "/sys/fs/cgroup/a/b", "memory.max", "max\n");
    write_under(root, "/sys/fs/cgroup/a", "memory.max", "5000\n");
    write_under(root, "/sys/fs/cgroup/memory/a/b", "memory.limit_in_bytes", "7000\n");
    ck_assert_double_eq(memory_available(root), _i ? 7000 : 5000);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}
END_TEST

void base_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_least_limit_of_any_control_group_holds, 0, 2);
    tcase_add_test(tests, repeated_names_get_a_suffix);
    tcase_add_test(tests, control_characters_are_spelled_out);
    tcase_add_test(tests, overlong_forms_and_surrogates_are_invalid);
    tcase_add_test(tests, normal_quantiles_match_the_tables);
    tcase_add_test(tests, the_pool_runs_each_task_once_and_uses_threads_only_for_long_loops);
}
