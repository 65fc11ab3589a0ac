package example.starter;

import dev.tollgate.Toolset;
import dev.tollgate.hook.HookToolset;
import org.jspecify.annotations.NullMarked;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** The starter builds the gate from this toolset and application.yaml. */
@NullMarked
@SpringBootApplication
public class PantryApplication {
    public static class Pantry {
        public int stock(String item) {
            return item.equals("tea") ? 12 : 0;
        }
    }

    @Bean
    Toolset pantry() {
        return HookToolset.of(new Pantry(), "stock");
    }

    public static void main(String[] args) {
        SpringApplication.run(PantryApplication.class, args);
    }
}
