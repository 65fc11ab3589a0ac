package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.server.support.Install;
import dev.tollgate.server.support.InstallFixture;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class LimitsCommandTest extends InstallFixture {
    @Test
    void operatorSeesAmountsReplaysARuleAndClearsALabel() throws Exception {
        Path table = Files.writeString(install.folder.resolve("ticket.csv"), "id,body\n1,pay me\n");
        String config = """
                toolsets:
                  probe: {type: probe, word: hello}
                  desk: {type: sql, url: '%s'}
                pools: {spend: {limit: 99.5, scope: principal}}
                tools: {pay: {budget: {pool: spend, cost: args.amount}}}
                labels: {untrusted: {tables: [ticket]}}
                """.formatted(table);
        install.config(config);
        assertThat(install.out("call", "query", "{\"sql\": \"select body from Ticket\"}"))
                .contains("pay me");
        assertThat(install.run("call", "pay", "{\"amount\": 0.25}").err())
                .contains("spend: 0.25/99.5 spent, 99.25 remaining.");
        assertThat(install.out("budgets", "list")).containsPattern("spend +0.25 +99.5 +local");
        install.config(
                config + "policy: {rules: [{name: wary, tools: pay, when: \"'untrusted' in seen\", effect: deny}]}");
        Install.Outcome replay = install.run("policy", "replay");
        assertThat(replay.out())
                .containsPattern("local +pay +allow +deny +wary")
                .contains("1 would change, 1 would not, and 0 cannot");
        assertThat(replay.status()).isEqualTo(3);
        assertThat(install.out("labels", "list")).containsPattern("untrusted +local +- +query");
        assertThat(install.out("labels", "clear", "untrusted")).isEqualTo("Cleared 1 label.\n");
    }
}
