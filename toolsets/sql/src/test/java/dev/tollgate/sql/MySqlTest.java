package dev.tollgate.sql;

/** MySQL itself must pass all that MariaDB does. */
class MySqlTest extends MariaDbTest {
    @Override
    String engine() {
        return "mysql";
    }
}
