package example.spring;

import dev.tollgate.Principal;
import dev.tollgate.gate.Gate;
import dev.tollgate.hook.HookToolset;
import dev.tollgate.server.TollgateServer;
import org.jspecify.annotations.NullMarked;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableAsync;

/** Spring closes the server and then the gate, as both are {@link AutoCloseable}. */
@NullMarked
@EnableAsync
@SpringBootApplication
public class LoansApplication {
    @Bean
    Gate gate(Loans loans) {
        return Gate.builder()
                .toolset(HookToolset.builder(loans).method("borrow", borrow -> borrow.bindToCaller("member", Principal::name)).concurrent().build())
                .build();
    }

    @Bean
    TollgateServer mcp(Gate gate, @Value("${loans.port:3001}") int port, @Value("${loans.token}") String token) {
        return TollgateServer.http(gate).port(port).token(token).start();
    }

    public static void main(String[] args) {
        SpringApplication.run(LoansApplication.class, args);
    }
}
