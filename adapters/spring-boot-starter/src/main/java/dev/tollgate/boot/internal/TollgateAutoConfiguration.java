package dev.tollgate.boot.internal;

import dev.tollgate.ApprovalHandler;
import dev.tollgate.CallListener;
import dev.tollgate.Interceptor;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.boot.GateCustomizer;
import dev.tollgate.gate.Gate;
import dev.tollgate.langchain4j.GateToolProvider;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.springai.GateAdvisor;
import dev.tollgate.springai.internal.SecuredCaller;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.ConfigurableEnvironment;

/** The gate, its server, and an adapter for each framework that the application has. */
@AutoConfiguration
public class TollgateAutoConfiguration {
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(Gate.class)
    static class GateBeans {
        @Bean
        ServerConfig tollgateConfig(ConfigurableEnvironment environment) {
            return new TollgateProperties(environment).toConfig();
        }

        @Bean
        Gate tollgateGate(
                ServerConfig config,
                Map<String, Toolset> toolsets,
                List<Tool> tools,
                List<Rule> rules,
                List<Interceptor> interceptors,
                List<ApprovalHandler> approvalHandlers,
                List<CallListener> listeners,
                List<GateCustomizer> customizers) {
            Gate gate = config.gate(Gate.builder(), new LinkedHashMap<>(), builder -> {
                toolsets.forEach((name, toolset) -> builder.toolset(name, "", toolset));
                tools.forEach(builder::tool);
                rules.forEach(builder::rule);
                interceptors.forEach(builder::interceptor);
                approvalHandlers.forEach(builder::approvalHandler);
                customizers.forEach(customizer -> customizer.customize(builder));
            });
            listeners.forEach(gate::listen);
            return gate;
        }

        @Bean
        @Lazy(false)
        McpLifecycle tollgateMcpEndpoint(Gate gate, ServerConfig config) {
            return new McpLifecycle(gate, config);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.ai.chat.client.ChatClient")
    static class SpringAiBeans {
        @Bean
        @ConditionalOnMissingBean
        GateAdvisor tollgateAdvisor(Gate gate) {
            return GateAdvisor.of(gate);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "dev.langchain4j.service.AiServices")
    static class LangChain4jBeans {
        @Bean
        @ConditionalOnMissingBean
        GateToolProvider tollgateToolProvider(Gate gate) {
            return GateToolProvider.of(gate)
                    .withPrincipal(invocation -> SecuredCaller.onThisThread().principal());
        }
    }
}
